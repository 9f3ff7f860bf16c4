# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_stepped_tx
label: Stepped QAM Transmitter
category: '[Coded Modulation]/Stepped QAM'
flags: [python]

parameters:
- {default: '2', dtype: int, id: sps, label: Samples per Symbol}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]
- id: packet_bytes
  label: Packet (bytes)
  dtype: int
  default: '1000'
  hide: '${ ''all'' if str(pdus) == ''True'' else ''none'' }'
- id: transport_stream
  label: Data
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
  hide: '${ ''all'' if str(pdus) == ''True'' else ''part'' }'
- {default: '256', dtype: int, id: points, label: Points, options: ['64', '256', '1024']}
- id: strength
  label: Lee Code
  dtype: int
  default: '2'
  options: ['3', '2', '1', '0']
  option_labels: [Triple, Double, Single, None]
- {default: '255', dtype: int, hide: part, id: length, label: Word (points)}
- id: modulus
  label: Ring
  dtype: int
  default: '0'
  options: ['0', '4', '8', '16']
  option_labels: [Usual, Z4, Z8, Z16]
  hide: part
- id: side
  label: Side Channel
  dtype: string
  default: alternating
  options: [alternating, i, q, 'off']
  option_labels: [Alternating, On I, On Q, 'Off']
- id: square
  label: Shape
  dtype: enum
  options: ['False', 'True']
  option_labels: [Stepped, Square]
  hide: part
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: sample_rate, label: Sample Rate, dtype: real, default: 1e6, hide: part}
- {id: stream_seed, label: Stream Seed, dtype: raw, default: None, hide: part}

inputs:
- {domain: stream, dtype: byte, hide: '${ str(pdus) == ''True'' }'}
- {domain: message, hide: '${ str(pdus) != ''True'' }', id: pdus, optional: true}
- {domain: message, id: side, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}

asserts:
- ${ 2 <= sps <= 32 }
- ${ 1 <= packet_bytes <= 65535 }
- ${ points in (64, 256, 1024) }
- ${ 0 <= strength <= 3 }
- ${ 6 * strength < length <= 255 }
- ${ modulus in (0, 4, 8, 16) and 4 * modulus ** 2 <= points }
- ${ 1 <= sample_rate <= 1e12 }
- ${ stream_seed is None or 0 <= stream_seed < 2**32 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.stepped_tx(sps=${sps}, pdus=${pdus}, packet_bytes=${packet_bytes},
    transport_stream=${transport_stream}, points=${points}, strength=${strength}, length=${length},
    modulus=${modulus}, side=${side}, square=${square},
    live=${live}, sample_rate=${sample_rate}, stream_seed=${stream_seed})
  callbacks:
  - set_code(${points}, ${strength}, ${length}, ${modulus}, ${side}, ${square})

documentation: |-
  Sends packets of 64- to 1024-QAM with a low peak, for an amplifier that saturates. The output has an RMS level of 0.25.

  Data Port: a byte stream is cut into numbered packets; each PDU, of 1 to 65,535 bytes, is one packet.

  Lee Code: corrects one or two steps on each axis in a word, with 6 to 8 check slots for each step.

  Ring: the code covers the low 2 or 3 bits of each axis. Z4 leaves more for the side channel, and 64 points need it.

  Side Channel: the axis of a check slot that carries side data.

  Shape: square QAM is for comparison.

  side: PDUs of 1 to 1024 bytes, which ride in the check slots of the next packets.

  Live Input: sends a short packet when the input pauses, and a transport stream at the pace of its PCRs.

  Sample Rate: only serves to warn of a transport stream that is too fast.

  Stream Seed: keeps files that begin alike apart. None draws one; a number makes the signal the same each time.

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

file_format: 1
