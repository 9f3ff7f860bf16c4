# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_stepped_converter
label: Stepped QAM Converter
category: '[Coded Modulation]/Stepped QAM/Stages'
flags: [python]

parameters:
- {id: points, label: Points, dtype: int, default: '256', options: ['64', '256', '1024']}
- id: to_square
  label: Direction
  dtype: enum
  options: ['False', 'True']
  option_labels: [Square to stepped, Stepped to square]

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ points in (64, 256, 1024) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.stepped_converter(${points}, ${to_square})

documentation: |-
  Decides each point, and moves the corners of square QAM to its sides, or back. Both constellations have a mean power of 1.

  Points:
  The size of the constellation: 64, 256 or 1024.

  Direction:
  Whether the points go back from the sides to the corners.

file_format: 1
