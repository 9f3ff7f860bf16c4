# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_codedmod_stepped_constellation
label: Stepped QAM Constellation
category: '[Coded Modulation]/Stepped QAM'
flags: [show_id, python]

parameters:
- {id: points, label: Points, dtype: int, default: '256', options: ['64', '256', '1024']}
- id: square
  label: Shape
  dtype: enum
  options: ['False', 'True']
  option_labels: [Stepped, Square]
  hide: part

value: ${ codedmod.stepped_constellation(points, str(square) == 'True') }

asserts:
- ${ points in (64, 256, 1024) }

templates:
  imports: from gnuradio import codedmod
  var_make: self.${id} = ${id} = codedmod.stepped_constellation(${points}, ${square})

documentation: |-
  A constellation object of mean power 1 for GNU Radio's own blocks. Those with a byte for each symbol take at most 256 points.

  Points:
  The size of the constellation: 64, 256 or 1024.

  Shape:
  Whether the corners stay in place. That is ordinary square QAM, for comparison.

file_format: 1
