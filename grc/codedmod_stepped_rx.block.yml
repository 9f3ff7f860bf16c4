# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_stepped_rx
label: Stepped QAM Receiver
category: '[Coded Modulation]/Stepped QAM'
flags: [python]

parameters:
- {default: samp_rate, dtype: real, id: sample_rate, label: Sample Rate}
- {default: '2', dtype: real, id: sps, label: Samples per Symbol}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: byte, hide: '${ str(pdus) == ''True'' }'}
- {domain: message, id: pdus, optional: true}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}
- {domain: message, id: side, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ 2 <= sps <= 32 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.stepped_rx(sample_rate=${sample_rate}, sps=${sps}, pdus=${pdus})

documentation: |-
  Receives what the Stepped QAM Transmitter sends. It takes the constellation and the code from each
  header.

  Sample Rate: only turns the carrier offset into hertz.

  pdus: each good packet, with its sequence number, Es/N0, MER and carrier offset.
  status: a dictionary with lock, Es/N0, offsets, and counts of packets and bytes. Its samples are
  counted at two a symbol.
  points, channel: PDUs for the Qt sinks.
  side: each of the side channel's PDUs that arrives intact.

file_format: 1
