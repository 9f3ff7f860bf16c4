# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_synchronizer
label: Link Synchroniser
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: antennas, label: Antennas, dtype: int, default: '1', options: ['1', '2'], hide: part}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {id: status, domain: message, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ antennas in (1, 2) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_synchronizer(${sample_rate}, ${antennas})

documentation: |-
  Finds link frames, removes DC, the carrier offset and an inversion, and writes each frame as 125 symbols of 900 carriers with a "link_frame" tag on the first.

  Sample Rate:
  The rate of the input samples. It serves only to report frequencies in hertz.

  Antennas:
  The number of inputs, 1 or 2. Two are combined, and must share their clock and their oscillator.

  Output "status":
  A dictionary with lock, the carrier offset and the frames found. Whatever arrives on the status input is passed on with it.

file_format: 1
