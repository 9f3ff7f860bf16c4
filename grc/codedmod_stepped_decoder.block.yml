# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_stepped_decoder
label: Stepped QAM Decoder
category: '[Coded Modulation]/Stepped QAM/Stages'
flags: [python]

parameters:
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

inputs:
- {domain: stream, dtype: complex}
- {id: status, domain: message, optional: true}
outputs:
- {label: data, domain: stream, dtype: byte}
- {label: side, domain: stream, dtype: byte, optional: true}
- {id: status, domain: message, optional: true}

asserts:
- ${ points in (64, 256, 1024) }
- ${ 0 <= strength <= 3 }
- ${ 6 * strength < length <= 255 }
- ${ modulus in (0, 4, 8, 16) and 4 * modulus ** 2 <= points }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.stepped_decoder(${points}, ${strength}, ${length}, ${modulus}, ${side}, ${square})

documentation: |-
  Decodes the Stepped QAM Mapper's points to bytes. It needs them from the first one on, and at the mapper's level. Errors beyond the code are passed on. Tags move with their data.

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

  Output "status":
  A dictionary with counts of words, failed words and corrections. Whatever arrives on the status input is passed on with it.

  Output "side":
  The bytes of the side channel. It need not be connected.

file_format: 1
