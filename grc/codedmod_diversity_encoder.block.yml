# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_encoder
label: Diversity Encoder
category: '[Coded Modulation]/Transmit Diversity/Stages'
flags: [python]

parameters:
- {id: code, label: Code, dtype: raw, default: '"qpsk"'}
- {id: antennas, label: Antennas, dtype: int, default: '2'}
- {id: buffer_symbols, label: Symbols per Turn, dtype: int, default: '1'}
- {id: guard_symbols, label: Guard (symbols), dtype: int, default: '0'}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ 1 if guard_symbols else antennas }'}

asserts:
- ${ (code in ('qpsk', '8psk', '16psk') and 2 <= antennas <= 4)
  or (not isinstance(code, str) and all(len(word) == antennas for word in code)) }
- ${ 1 <= buffer_symbols <= 255 }
- ${ 0 <= guard_symbols <= min(buffer_symbols, 15) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.diversity_encoder(codedmod.diversity.as_code(${code}, ${antennas}),
    ${buffer_symbols}, ${guard_symbols})
  callbacks:
  - set_code(codedmod.diversity.as_code(${code}, ${antennas}))

documentation: |-
  Turns the Burst Packer's payloads into code words and pilots, for the Burst Modulator.

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

  Code:
  "qpsk", "8psk" or "16psk", with 2, 3 or 4 bits in a word. Or your own list of 2, 4 ... 256 words, each a list with a symbol for each antenna.

  Antennas:
  The number of transmit antennas, 2 to 4. A list of words brings its own.

  Symbols per Turn:
  How many symbols an antenna sends before the next takes over, 1 to 255. With 1 they alternate.

  Guard (symbols):
  The silence at each change of antenna, for an RF switch: 0 to 15. Unless it is 0 there is only one output, for a Burst Modulator with one antenna.

file_format: 1
