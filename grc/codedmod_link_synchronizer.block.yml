# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_synchronizer
label: Link Synchroniser
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

parameters:
- {default: samp_rate, dtype: real, id: sample_rate, label: Sample Rate}
- {default: '1', dtype: int, hide: part, id: antennas, label: Antennas, options: ['1', '2']}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {domain: message, id: status, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ antennas in (1, 2) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_synchronizer(${sample_rate}, ${antennas})

documentation: |-
  Finds link frames, removes DC, the carrier offset and an inversion, and writes each frame as 125
  symbols of 900 carriers with a "link_frame" tag on the first.

  status: lock, offset and frames found, added to whatever arrives on the status input.

file_format: 1
