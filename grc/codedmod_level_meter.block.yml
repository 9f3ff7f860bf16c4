# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_level_meter
label: Level Meter
category: '[Coded Modulation]/Radio'
flags: [python]

parameters:
- {id: channels, label: Channels, dtype: int, default: '1', hide: part}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ channels }'}
- {id: status, domain: message, optional: true}
outputs:
- {id: status, domain: message, optional: true}

asserts:
- ${ 1 <= channels <= 4 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.level_meter(${channels})

documentation: |-
  Measures the level of samples in dBFS, and the share that is clipped. The Radio Source has one inside.

  Channels:
  The number of inputs, 1 to 4.

  Output "status":
  A dictionary with level_dbfs, clipped_share, loudest_dbfs and samples_clipped. Whatever arrives on the status input is passed on with it.

file_format: 1
