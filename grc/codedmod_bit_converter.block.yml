# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_bit_converter
label: Bit Converter
category: '[Coded Modulation]/Interleaving'
flags: [python]

parameters:
- {default: '6', dtype: int, id: cell_bits, label: Bits per Cell, options: ['2', '4', '6']}
- {default: '16', dtype: int, id: word_bits, label: Word (bits), options: ['6', '8', '10', '12', '16']}
- id: three_bit
  label: Soft Values
  dtype: enum
  options: ['False', 'True']
  option_labels: [Likelihood ratios, 3 bits]
  hide: part

inputs:
- {domain: stream, dtype: short}
outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ cell_bits in (2, 4, 6) }
- ${ word_bits in (6, 8, 10, 12, 16) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.bit_converter(${cell_bits}, ${word_bits}, ${three_bit})

documentation: |-
  The Pre-Demapper's words to soft bits, as the Viterbi Decoder takes them.

  Soft Values: with 3 bits, only the bit that changes towards the offset is uncertain, and the weight is ignored.

file_format: 1
