# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_multilevel_encoder
label: Multilevel Encoder
category: '[Coded Modulation]/Coding'
flags: [python]

parameters:
- id: constellation
  label: Constellation
  dtype: enum
  default: qpsk
  options: [bpsk, qpsk, 8psk, 16qam, 64qam, 256qam, qpsk-gray, 16qam-gray, 64qam-gray, 256qam-gray]
  option_labels: [BPSK, QPSK, 8-PSK, 16-QAM, 64-QAM, 256-QAM,
    QPSK (Gray), 16-QAM (Gray), 64-QAM (Gray), 256-QAM (Gray)]
  option_attributes:
    bits: [1, 2, 3, 4, 6, 8, 2, 4, 6, 8]
- {id: levels, label: Levels, dtype: string, default: '"3*rs(40,30) rs(120,110)"'}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ int(constellation.bits) == sum(word.lstrip('0123456789*')[:1].isalpha()
  for word in levels.split() if not word.lower().startswith('0x')) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.multilevel_encoder("${constellation}", ${levels})

documentation: |-
  Encodes bytes as points of a set-partitioned constellation of mean power 1. It works in whole
  blocks, and a tag on a block's first byte moves to its first point.

  Levels: one code for each bit of a point, the most fragile first, all of the same length.
  N*code is N words in a row.
    rs(n,k) or rs(n,k,q): Reed-Solomon with a parity bit on each q-bit symbol; n(q+1) points
    repetition(n), parity(n), cyclic(n,k,generator): binary block codes; n points
    ldpc(n,k): LDPC around a BCH code; n points, k - 120 bits; n and k multiples of 96
    uncoded

file_format: 1
