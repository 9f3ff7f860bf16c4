# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_stepped_tx
label: Stepped QAM Transmitter
category: '[Coded Modulation]/Stepped QAM'
flags: [python]

parameters:
- {id: sps, label: Samples per Symbol, dtype: int, default: '2'}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]
- id: packet_bytes
  label: Packet (bytes)
  dtype: int
  default: '1000'
  hide: ${ 'all' if str(pdus) == 'True' else 'none' }
- id: transport_stream
  label: Content
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
  hide: ${ 'all' if str(pdus) == 'True' else 'part' }
- {id: points, label: Points, dtype: int, default: '256', options: ['64', '256', '1024']}
- id: strength
  label: Lee Code
  dtype: int
  default: '2'
  options: ['3', '2', '1', '0']
  option_labels: [Triple, Double, Single, None]
- {id: length, label: Word (points), dtype: int, default: '255', hide: part}
- id: modulus
  label: Code Modulus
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
- {domain: stream, dtype: byte, hide: "${ str(pdus) == 'True' }"}
- {id: pdus, domain: message, optional: true, hide: "${ str(pdus) != 'True' }"}
- {id: side, domain: message, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {id: status, domain: message, optional: true}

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

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

  Samples per Symbol:
  2 to 32. The signal is 1.35 times the symbol rate wide.

  Data Port:
  Whether the data comes as PDUs in place of a byte stream. Each PDU, of 1 to 65,535 bytes, becomes one packet.

  Packet (bytes):
  A byte stream is cut into packets of this size, 1 to 65,535.

  Content:
  Whether the data is an MPEG transport stream. The receiver learns this from the signal. It then marks lost packets as damaged, whereas it writes zeros for the lost parts of a file.

  Points:
  The size of the constellation: 64, 256 or 1024.

  Lee Code:
  How many steps to a neighbouring level the code corrects on each axis of a word: 0 to 3. Each takes 6 to 8 check points.

  Word (points):
  The points in a code word, checks included: more than 6 for each step that is corrected, and up to 255.

  Code Modulus:
  The code covers the low 2, 3 or 4 bits of each axis, for a modulus of 4, 8 or 16. A smaller one leaves more for the side channel. 64 points allow only 4, and only 1024 points allow 16. The usual one, 0, is 8, or 4 for 64 points.

  Side Channel:
  The axis of a check point whose spare bits carry side data.

  Shape:
  Whether the corners stay in place. That is ordinary square QAM, for comparison.

  Live Input:
  Sends a short packet when the input pauses, and a transport stream at the pace of its clock references (PCRs).

  Sample Rate:
  The rate at which the signal will be played. It serves only to warn of a transport stream that is too fast.

  Stream Seed:
  Keeps the receiver from joining two files that begin alike. None draws a seed at random. A number makes the signal the same each time.

  Output "status":
  A dictionary with the bit rate, and with what was skipped, dropped or too fast.

  Input "side":
  PDUs of 1 to 1024 bytes, which ride in the check points of the next packets.

file_format: 1
