# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_convolutional_encoder
label: Convolutional Encoder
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
  make: codedmod.convolutional_encoder(${code_rate})

documentation: |-
  Encodes packed bytes, and gives one code bit in each byte. The code has constraint length 7 and the generators 171 and 133 (octal). It is punctured as in DVB and ISDB, and is never terminated.

  Code Rate:
  The share of data bits after puncturing. It must be the same at both ends.

file_format: 1
