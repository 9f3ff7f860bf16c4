# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_frequency_interleaver
label: Frequency Interleaver
category: '[Coded Modulation]/Interleaving'
flags: [python]

parameters:
- id: type
  label: Type
  dtype: enum
  options: [complex, float, int, short, byte]
  option_attributes: {bytes: [8, 4, 4, 2, 1]}
  hide: part
- id: permutation
  label: Permutation
  dtype: int_vector
  default: codedmod.link_permutation()
  hide: part
- id: deinterleave
  label: Direction
  dtype: enum
  options: ['False', 'True']
  option_labels: [Interleave, Deinterleave]

inputs:
- {domain: stream, dtype: '${ type }'}
outputs:
- {domain: stream, dtype: '${ type }'}

asserts:
- ${ 1 <= len(permutation) <= 2**20 }
- ${ sorted(permutation) == list(range(len(permutation))) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.frequency_interleaver(${permutation}, ${deinterleave}, ${type.bytes})

documentation: |-
  Reorders the items of each OFDM symbol, so that a fade hits points that are far apart in the code.

  Type:
  The type of the items.

  Permutation:
  Item i goes to place permutation[i]. The length of the list is that of a symbol. The deinterleaver takes the same list.

  Direction:
  Whether this block undoes the interleaving.

file_format: 1
