# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_synchronizer
label: Burst Synchroniser
category: '[Coded Modulation]/Single Carrier'
flags: [python]

parameters:
- {default: samp_rate / 2, dtype: real, id: symbol_rate, label: Symbol Rate}
- {default: '1', dtype: int, id: antennas, label: Antennas}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {domain: message, id: status, optional: true}

asserts:
- ${ 0 < symbol_rate <= 1e12 }
- ${ 1 <= antennas <= 4 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.burst_synchronizer(${symbol_rate}, ${antennas})

documentation: |-
  Finds bursts at any level, in samples at two a symbol. It writes the filtered samples of each
  payload, with a "burst" tag that holds the header and the channel.

  Symbol Rate: only turns the carrier offset into hertz.
  status: lock, Es/N0 and offset, added to whatever arrives on the status input.

file_format: 1
