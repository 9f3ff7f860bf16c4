# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_viterbi_decoder
label: Viterbi Decoder
category: '[Coded Modulation]/Coding'
flags: [python]

parameters:
- {id: code_rate, label: Code Rate, dtype: string, default: 1/2, options: [1/2, 2/3, 3/4, 5/6, 7/8]}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ code_rate in ('1/2', '2/3', '3/4', '5/6', '7/8') }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.viterbi_decoder(${code_rate})

documentation: |-
  Decodes the Convolutional Encoder's code to packed bytes. They come in batches of about 6 KiB, and to the last byte when the input ends.

  A soft bit is a signed byte: positive for 1, zero if unknown. Typical magnitudes of 30 to 100 work best; Float To Char with a scale of 48 suits BPSK. The first bit must start a puncturing period.

  Code Rate:
  The share of data bits after puncturing. It must be the same at both ends.

file_format: 1
