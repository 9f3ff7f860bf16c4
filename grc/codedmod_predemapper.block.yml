# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_predemapper
label: Pre-Demapper
category: '[Coded Modulation]/Interleaving'
flags: [python]

parameters:
- {default: '[6]', dtype: int_vector, id: cell_bits, label: Bits per Cell}
- {default: '16', dtype: int, id: word_bits, label: Word (bits), options: ['6', '8', '10', '12', '16']}

inputs:
- {domain: stream, dtype: complex, label: cells}
- {domain: stream, dtype: float, label: weights, optional: true}
outputs:
- {domain: stream, dtype: short}

asserts:
- ${ len(cell_bits) > 0 and set(cell_bits) <= {2, 4, 6} }
- ${ word_bits in (6, 8, 10, 12, 16) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.predemapper(${cell_bits}, ${word_bits})

documentation: |-
  Turns each equalised cell into one short word, so that the deinterleavers after it need little memory. Cells are QPSK, 16-QAM or 64-QAM of mean power 1, with the Gray labels of DVB-T and ISDB-T.

  Bits per Cell: 2, 4 or 6 for each place of a symbol, or one entry if all are alike.

  Word: 6 bits hold the nearest point, 8, 10 or 12 add the offset from it, and 16 add the weight.

  weights: each cell's signal-to-noise ratio, as a ratio of powers.

file_format: 1
