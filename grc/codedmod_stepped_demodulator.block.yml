# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_stepped_demodulator
label: Stepped QAM Demodulator
category: '[Coded Modulation]/Stepped QAM/Stages'
flags: [python]

inputs:
- {domain: stream, dtype: complex}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {id: channel, domain: message, optional: true}
- {id: side, domain: message, optional: true}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.stepped_demodulator()

documentation: |-
  Turns the Burst Synchroniser's samples into payloads for the Burst Unpacker, with an adaptive equaliser and the Lee decoder.

  Output "status":
  A dictionary with the MER, the clock offset and the error rate before decoding. Whatever arrives on the status input is passed on with it.

  Outputs "points" and "channel":
  PDUs with the equalised points and with the channel's response, for the Receiver View or the Qt sinks.

  Output "side":
  Each of the side channel's PDUs that arrives intact.

file_format: 1
