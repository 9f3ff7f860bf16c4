# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_encoder
label: Diversity Encoder
category: '[Coded Modulation]/Transmit Diversity/Stages'
flags: [python]

parameters:
- {default: '"qpsk"', dtype: raw, id: code, label: Code}
- {default: '2', dtype: int, id: antennas, label: Antennas}
- {default: '1', dtype: int, id: buffer_symbols, label: Buffer (symbols)}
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
  The Burst Packer's payloads to words and pilots, for the Burst Modulator.

  Code: "qpsk", "8psk" or "16psk", with 2, 3 or 4 bits in a word, for 2 to 4 antennas; or your own list of 2, 4 ... 256 words, each a list with a symbol for each antenna.

  Buffer: what each antenna sends in its turn; with 1 they alternate.

  Guard: silence between the turns, for an RF switch. With any, there is one output, for a Burst Modulator with one antenna.

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

file_format: 1
