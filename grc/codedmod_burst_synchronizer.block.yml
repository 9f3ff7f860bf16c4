# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_synchronizer
label: Burst Synchroniser
category: '[Coded Modulation]/Single Carrier'
flags: [python]

parameters:
- {id: symbol_rate, label: Symbol Rate, dtype: real, default: samp_rate / 2}
- {id: antennas, label: Antennas, dtype: int, default: '1'}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {id: status, domain: message, optional: true}

asserts:
- ${ 0 < symbol_rate <= 1e12 }
- ${ 1 <= antennas <= 4 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.burst_synchronizer(${symbol_rate}, ${antennas})

documentation: |-
  Finds bursts at any level, in samples at two a symbol. It writes the filtered samples of each payload, with a "burst" tag that holds the header and the channel.

  Symbol Rate:
  Serves only to report the carrier offset in hertz.

  Antennas:
  The number of inputs, 1 to 4. They must share their clock and their oscillator.

  Output "status":
  A dictionary with lock, Es/N0 and the carrier offset. Whatever arrives on the status input is passed on with it.

file_format: 1
