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
  option_labels: [BPSK, QPSK, 8-PSK, 16-QAM, 64-QAM, 256-QAM, QPSK (Gray), 16-QAM (Gray), 64-QAM (Gray), 256-QAM (Gray)]
  option_attributes: {bits: [1, 2, 3, 4, 6, 8, 2, 4, 6, 8]}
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
  Encodes bytes as points of mean power 1, with a code of its own for each bit of a point. It works in whole blocks. Tags move with their data, and length tags are scaled.

  Constellation:
  The plain ones are set-partitioned. Those with Gray labels suit channels that fade.

  Levels:
  One code for each bit of a point, the most fragile first, as in "3*rs(40,30) rs(120,110)". All must cover the same number of points. N*code is N words in a row. The codes are:
    rs(n,k) or rs(n,k,q): Reed-Solomon with a parity bit on each symbol of q bits; n(q+1) points
    ldpc(n,k): LDPC around a BCH code; n points and k - 120 data bits, with n and k multiples of 96
    repetition(n), parity(n), cyclic(n,k,generator): binary block codes; n points
    uncoded

file_format: 1
