# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_bit_converter
label: Bit Converter
category: '[Coded Modulation]/Interleaving'
flags: [python]

parameters:
- {id: cell_bits, label: Bits per Cell, dtype: int, default: '6', options: ['2', '4', '6']}
- id: word_bits
  label: Word (bits)
  dtype: int
  default: '16'
  options: ['6', '8', '10', '12', '16']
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
  Turns the Pre-Demapper's words into soft bits, as the Viterbi Decoder takes them.

  Bits per Cell:
  2 for QPSK, 4 for 16-QAM and 6 for 64-QAM.

  Word (bits):
  The width of the Pre-Demapper's words.

  Soft Values:
  Soft values of 3 bits are coarser. Only the bit that changes in the direction of the cell's offset is uncertain, and the carrier's weight is ignored.

file_format: 1
