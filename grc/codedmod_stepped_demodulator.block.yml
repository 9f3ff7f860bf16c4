# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_stepped_demodulator
label: Stepped QAM Demodulator
category: '[Coded Modulation]/Stepped QAM/Stages'
flags: [python]

inputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}
- {domain: message, id: side, optional: true}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.stepped_demodulator()

documentation: |-
  The Burst Synchroniser's samples to payloads, for the Burst Unpacker: an adaptive equaliser and
  the Lee decoder.

  side: each of the side channel's PDUs that arrives intact.

file_format: 1
