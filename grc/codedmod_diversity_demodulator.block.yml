# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_demodulator
label: Diversity Demodulator
category: '[Coded Modulation]/Transmit Diversity/Stages'
flags: [python]

parameters:
- {default: '1', dtype: int, id: antennas, label: Receive Antennas}
- {default: None, dtype: raw, hide: part, id: code, label: Own Code}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}

asserts:
- ${ 1 <= antennas <= 4 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.diversity_demodulator(${antennas}, ${code} and codedmod.diversity.as_code(${code}))

documentation: |-
  The Burst Synchroniser's samples to payloads, for the Burst Unpacker. It follows the timing and
  each path's gain, and decides by maximum likelihood.

  Own Code: the transmitter's list of words, if it has one.

file_format: 1
