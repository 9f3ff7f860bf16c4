# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_modulator
label: Burst Modulator
category: '[Coded Modulation]/Single Carrier'
flags: [python]

parameters:
- {id: sps, label: Samples per Symbol, dtype: int, default: '2'}
- {id: antennas, label: Antennas, dtype: int, default: '1'}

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
  Turns an encoder's symbols into samples with an RMS level of 0.25. It adds the preamble and the header, and shapes the pulses. Bursts carry the tags tx_sob, tx_eob and packet_len, as radios expect them.

  Samples per Symbol:
  2 to 32. The signal is 1.35 times the symbol rate wide.

  Antennas:
  As many as the encoder has outputs. If a Diversity Encoder has only one, the tag "antenna" tells an RF switch when to change.

file_format: 1
