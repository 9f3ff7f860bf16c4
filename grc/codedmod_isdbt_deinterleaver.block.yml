# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_deinterleaver
label: ISDB-T Deinterleaver
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- id: word_bits
  label: Word (bits)
  dtype: int
  default: '16'
  options: ['6', '8', '10', '12', '16', '0']
  option_labels: ['6', '8', '10', '12', '16', Floats]
  hide: part
- id: frequency_first
  label: First
  dtype: enum
  options: ['False', 'True']
  option_labels: [Pre-demap, Deinterleave in frequency]
  hide: part
- id: three_bit
  label: Soft Values
  dtype: enum
  options: ['False', 'True']
  option_labels: [Likelihood ratios, 3 bits]
  hide: part

inputs:
- {domain: stream, dtype: complex, label: cells}
- {domain: stream, dtype: float, label: weights}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}

asserts:
- ${ word_bits in (0, 6, 8, 10, 12, 16) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_deinterleaver(${word_bits}, ${frequency_first}, ${three_bit})

documentation: |-
  Cells to soft bits: pre-demapping, the frequency and time deinterleavers, bit conversion and the bit deinterleaver. Each symbol gives the bits of layer A, then B, then C.

  Word: what the time deinterleaver stores for each cell.

  First: both orders give the same words.

file_format: 1
