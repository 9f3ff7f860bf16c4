# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_packet_demodulator
label: Packet Demodulator
category: '[Coded Modulation]/Packet Modem/Stages'
flags: [python]

parameters:
- {default: '0', dtype: int, id: paths, label: Paths}
- {default: '0', dtype: int, hide: part, id: refinement, label: Refinement}
- {default: '0', dtype: int, hide: part, id: depth, label: Depth}

inputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}

asserts:
- ${ 0 <= paths <= 64 }
- ${ refinement in (0, 1, 2, 4, 8, 16, 32, 64, 128) }
- ${ 0 <= depth <= 8192 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.packet_demodulator(${paths}, ${refinement}, ${depth})

documentation: |-
  The Burst Synchroniser's samples to payloads, for the Burst Unpacker: the adaptive equaliser
  around the path decoder.

  Paths, Refinement, Depth: of the path decoder; 0 is the usual value for each code.

file_format: 1
