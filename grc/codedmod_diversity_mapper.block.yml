# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_mapper
label: Diversity Mapper
category: '[Coded Modulation]/Transmit Diversity/Stages'
flags: [python]

parameters:
- {id: code, label: Code, dtype: raw, default: '"qpsk"'}
- {id: antennas, label: Antennas, dtype: int, default: '2'}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ (code in ('qpsk', '8psk', '16psk') and 2 <= antennas <= 4)
  or (not isinstance(code, str) and all(len(word) == antennas for word in code)) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.diversity_mapper(codedmod.diversity.as_code(${code}, ${antennas}))

documentation: |-
  Applies the diversity code without any framing. Each input byte is the label of a word, and the symbols of the words come out end to end. A Deinterleave block gives each antenna its own.

  Code:
  "qpsk", "8psk" or "16psk", with 2, 3 or 4 bits in a word. Or your own list of 2, 4 ... 256 words, each a list with a symbol for each antenna.

  Antennas:
  The number of transmit antennas, 2 to 4. A list of words brings its own.

file_format: 1
