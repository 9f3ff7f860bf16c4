# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_detector
label: Diversity Detector
category: '[Coded Modulation]/Transmit Diversity/Stages'
flags: [python]

parameters:
- {default: '"qpsk"', dtype: raw, id: code, label: Code}
- {default: '2', dtype: int, id: tx_antennas, label: Transmit Antennas}
- {default: '1', dtype: int, id: rx_antennas, label: Receive Antennas}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ 2 * rx_antennas }'}
outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ (code in ('qpsk', '8psk', '16psk') and 2 <= tx_antennas <= 4)
  or (not isinstance(code, str) and all(len(word) == tx_antennas for word in code)) }
- ${ 1 <= rx_antennas <= 4 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.diversity_detector(codedmod.diversity.as_code(${code}, ${tx_antennas}),
    ${rx_antennas})

documentation: |-
  The code alone: the mapper's symbols to the most likely labels. Each receive antenna has two

  inputs: first the symbols, then their gains.

  Code: "qpsk", "8psk" or "16psk", with 2, 3 or 4 bits in a word, for 2 to 4 antennas; or your own list of 2, 4 ... 256 words, each a list with a symbol for each antenna.

file_format: 1
