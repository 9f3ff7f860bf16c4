# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_detector
label: Diversity Detector
category: '[Coded Modulation]/Transmit Diversity/Stages'
flags: [python]

parameters:
- {id: code, label: Code, dtype: raw, default: '"qpsk"'}
- {id: tx_antennas, label: Transmit Antennas, dtype: int, default: '2'}
- {id: rx_antennas, label: Receive Antennas, dtype: int, default: '1'}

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
  Decodes the diversity code without any framing. From the Diversity Mapper's symbols as they were received, and from their known gains, it finds the most likely labels.

  Code:
  "qpsk", "8psk" or "16psk", with 2, 3 or 4 bits in a word. Or your own list of 2, 4 ... 256 words, each a list with a symbol for each antenna.

  Transmit Antennas:
  The symbols in a word, 2 to 4. A list of words brings its own number.

  Receive Antennas:
  1 to 4. Each has two inputs: first its symbols, then the gain of each symbol.

file_format: 1
