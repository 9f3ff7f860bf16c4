# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_packet_demodulator
label: Packet Demodulator
category: '[Coded Modulation]/Packet Modem/Stages'
flags: [python]

parameters:
- {id: paths, label: Paths Kept, dtype: int, default: '0'}
- {id: refinement, label: Subsets Searched, dtype: int, default: '0', hide: part}
- {id: depth, label: Decision Delay, dtype: int, default: '0', hide: part}

inputs:
- {domain: stream, dtype: complex}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {id: channel, domain: message, optional: true}

asserts:
- ${ 0 <= paths <= 64 }
- ${ refinement in (0, 1, 2, 4, 8, 16, 32, 64, 128) }
- ${ 0 <= depth <= 8192 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.packet_demodulator(${paths}, ${refinement}, ${depth})

documentation: |-
  Turns the Burst Synchroniser's samples into payloads for the Burst Unpacker. It is an adaptive equaliser around the path decoder.

  Paths Kept:
  How many candidate sequences the decoder keeps, up to 64. More make fewer errors and take more CPU time. 0 means 16 with the trellis code and 12 without. One path without a code is the ordinary decision-feedback equaliser.

  Subsets Searched:
  Into how many subsets the decoder splits the constellation, a power of two. A path tries the nearest point of each subset that the code allows. 0 means 16 with the trellis code and 8 without.

  Decision Delay:
  A point is decided this many points later. 0 waits for the end of the run, which makes the fewest errors.

  Output "status":
  A dictionary with the MER, the clock offset and the error rate before decoding. Whatever arrives on the status input is passed on with it.

  Outputs "points" and "channel":
  PDUs with the equalised points and with the channel's response, for the Receiver View or the Qt sinks.

file_format: 1
