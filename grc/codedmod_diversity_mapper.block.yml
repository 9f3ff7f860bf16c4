# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_mapper
label: Diversity Mapper
category: '[Coded Modulation]/Transmit Diversity/Stages'
flags: [python]

parameters:
- {default: '"qpsk"', dtype: raw, id: code, label: Code}
- {default: '2', dtype: int, id: antennas, label: Antennas}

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
  The code alone: labels, one in each byte, to the symbols of their words, end to end. Deinterleave gives each antenna its own.

  Code: "qpsk", "8psk" or "16psk", with 2, 3 or 4 bits in a word, for 2 to 4 antennas; or your own list of 2, 4 ... 256 words, each a list with a symbol for each antenna.

file_format: 1
