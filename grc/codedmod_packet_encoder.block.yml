# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_packet_encoder
label: Packet Encoder
category: '[Coded Modulation]/Packet Modem/Stages'
flags: [python]

parameters:
- {default: 'True', dtype: bool, id: coded, label: Trellis Code}
- id: constellation
  label: Constellation
  dtype: string
  default: 32cross
  options: [16qam, 32cross, 64qam, 128cross]
- {default: '3', dtype: int, hide: part, id: termination_points, label: Termination Points}
- {default: 'False', dtype: bool, hide: part, id: reed_solomon, label: Reed-Solomon}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ constellation in (('32cross', '64qam', '128cross') if coded else ('16qam', '64qam')) }
- ${ 0 <= termination_points <= 15 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.packet_encoder(coded=${coded}, constellation=${constellation},
    termination_points=${termination_points}, reed_solomon=${reed_solomon})
  callbacks:
  - set_code(${constellation}, ${coded}, ${termination_points}, ${reed_solomon})

documentation: |-
  The Burst Packer's payloads to terminated runs of points, for the Burst Modulator.

  Constellation: 32cross, 64qam or 128cross with the trellis code; 16qam or 64qam without.

  Termination Points: L points of a small constellation end each run. A longer channel needs more.

  Reed-Solomon: an outer code that adds 16 bytes to every 239.

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

file_format: 1
