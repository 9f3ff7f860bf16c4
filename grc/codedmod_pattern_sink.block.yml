# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_pattern_sink
label: Test Pattern Sink
category: '[Coded Modulation]/Radio'
flags: [python]

parameters:
- id: transport_stream
  label: Content
  dtype: enum
  options: ['False', 'True']
  option_labels: [Bytes, MPEG transport stream]

inputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
outputs:
- {id: status, domain: message, optional: true}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.pattern_sink(${transport_stream})

documentation: |-
  Counts the bit and block errors in a received test pattern. It joins the pattern anywhere, and counts lost blocks too.

  Pass a receiver's status through it to the Receiver View, which then shows the error rates.

  Content:
  Whether the pattern comes as an MPEG transport stream, as from the ISDB-T Receiver.

  Output "status":
  A dictionary with the bit and block error rates. Whatever arrives on the status input is passed on with it.

file_format: 1
