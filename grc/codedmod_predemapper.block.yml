# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_predemapper
label: Pre-Demapper
category: '[Coded Modulation]/Interleaving'
flags: [python]

parameters:
- {id: cell_bits, label: Bits per Cell, dtype: int_vector, default: '[6]'}
- id: word_bits
  label: Word (bits)
  dtype: int
  default: '16'
  options: ['6', '8', '10', '12', '16']

inputs:
- {label: cells, domain: stream, dtype: complex}
- {label: weights, domain: stream, dtype: float, optional: true}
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

  Bits per Cell:
  A list with 2, 4 or 6 for each place of a symbol, or with one entry if all are alike.

  Word (bits):
  6 bits hold the nearest point. 8, 10 and 12 add the offset from that point, and 16 add the weight too.

  Input "weights":
  Each cell's signal-to-noise ratio, as a ratio of powers.

file_format: 1
