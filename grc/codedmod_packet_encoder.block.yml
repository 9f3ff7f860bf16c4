# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_packet_encoder
label: Packet Encoder
category: '[Coded Modulation]/Packet Modem/Stages'
flags: [python]

parameters:
- {id: coded, label: Trellis Code, dtype: bool, default: 'True'}
- id: constellation
  label: Constellation
  dtype: string
  default: 32cross
  options: [16qam, 32cross, 64qam, 128cross]
- {id: termination_points, label: Termination Points, dtype: int, default: '3', hide: part}
- {id: reed_solomon, label: Reed-Solomon, dtype: bool, default: 'False', hide: part}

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
  Turns the Burst Packer's payloads into QAM points, for the Burst Modulator.

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

  Trellis Code:
  Whether to use the 8-state trellis code.

  Constellation:
  32cross, 64qam or 128cross with the trellis code, for 4, 5 or 6 bits a symbol. 16qam or 64qam without it.

  Termination Points:
  The last points of a run come from a small constellation, because no later samples help to decide them. Use at least as many as the channel has strong echoes.

  Reed-Solomon:
  Adds an outer code, with 16 check bytes for every 239.

file_format: 1
