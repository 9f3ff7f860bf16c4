# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_differential_coder
label: OFDM Differential Coder
category: '[Coded Modulation]/OFDM'
flags: [python]

parameters:
- {id: carriers, label: Carriers, dtype: int, default: '900'}
- id: decode
  label: Direction
  dtype: enum
  options: ['False', 'True']
  option_labels: [Encode, Decode]

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ 1 <= carriers <= 2**20 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.differential_coder(${carriers}, ${decode})

documentation: |-
  Codes each carrier differentially along time, so that the receiver needs no channel estimate.

  The encoder multiplies each PSK point by its carrier's value in the symbol before. The decoder multiplies by the conjugate of that value, which also weights the point by its carrier's power. The symbol before the first is all ones.

  Carriers:
  The number of carriers in a symbol.

  Direction:
  Whether this block undoes the coding.

file_format: 1
