# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_antenna_switch
label: Antenna Switch
category: '[Coded Modulation]/Channel'
flags: [python]

parameters:
- {id: antennas, label: Antennas, dtype: int, default: '2'}
- {id: dead_samples, label: Dead Time (samples), dtype: int, default: '0'}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}

asserts:
- ${ 2 <= antennas <= 4 }
- ${ dead_samples >= 0 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.antenna_switch(${antennas}, ${dead_samples})

documentation: |-
  Simulates an RF switch, between a Diversity Transmitter with the schedule rf-switch and the Antenna Channel. The input goes to the output that the last "antenna" tag has named, and the others get zeros.

  Antennas:
  The number of outputs, 2 to 4.

  Dead Time (samples):
  For so long after each tag, no antenna sends.

file_format: 1
