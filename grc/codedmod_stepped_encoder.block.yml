# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_stepped_encoder
label: Stepped QAM Encoder
category: '[Coded Modulation]/Stepped QAM/Stages'
flags: [python]

parameters:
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

inputs:
- {domain: stream, dtype: byte}
- {domain: message, id: side, optional: true}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ points in (64, 256, 1024) }
- ${ 0 <= strength <= 3 }
- ${ 6 * strength < length <= 255 }
- ${ modulus in (0, 4, 8, 16) and 4 * modulus ** 2 <= points }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.stepped_encoder(${points}, ${strength}, ${length}, ${modulus}, ${side}, ${square})
  callbacks:
  - set_code(${points}, ${strength}, ${length}, ${modulus}, ${side}, ${square})

documentation: |-
  The Burst Packer's payloads to points, for the Burst Modulator.

  Lee Code: corrects one or two steps on each axis in a word, with 6 to 8 check slots for each step.

  Ring: the code covers the low 2 or 3 bits of each axis. Z4 leaves more for the side channel, and 64 points need it.

  Side Channel: the axis of a check slot that carries side data.

  Shape: square QAM is for comparison.

  side: PDUs of 1 to 1024 bytes, which ride in the check slots of the next packets.

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

file_format: 1
