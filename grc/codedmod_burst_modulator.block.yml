# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_modulator
label: Burst Modulator
category: '[Coded Modulation]/Single Carrier'
flags: [python]

parameters:
- {default: '2', dtype: int, id: sps, label: Samples per Symbol}
- {default: '1', dtype: int, id: antennas, label: Antennas}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}

asserts:
- ${ 2 <= sps <= 32 }
- ${ 1 <= antennas <= 4 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.burst_modulator(${sps}, ${antennas})

documentation: |-
  An encoder's symbols to samples with an RMS level of 0.25: adds the preamble and the header, and
  shapes the pulses. Bursts carry the tags tx_sob, tx_eob and packet_len, as radios expect them.

  Antennas: as many as the encoder has outputs. If a Diversity Encoder has only one, the tag "antenna" tells an RF switch when to change.

file_format: 1
