# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_path_encoder
label: Path Encoder
category: '[Coded Modulation]/Packet Modem/Stages'
flags: [python]

parameters:
- {id: run_bytes, label: Run (bytes), dtype: int, default: '100'}
- id: constellation
  label: Constellation
  dtype: string
  default: 32cross
  options: [16qam, 32cross, 64qam, 128cross]
- {id: coded, label: Trellis Code, dtype: bool, default: 'True'}
- {id: termination_points, label: Termination Points, dtype: int, default: '3'}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ 1 <= run_bytes <= 4096 }
- ${ constellation in (('32cross', '64qam', '128cross') if coded else ('16qam', '64qam')) }
- ${ 0 <= termination_points <= 32 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.path_encoder(${run_bytes}, ${constellation}, ${coded}, ${termination_points})

documentation: |-
  Turns each run's bytes into one terminated run of QAM points, at a mean power of 1. Bytes that do not fill a run are not sent.

  Run (bytes):
  The bytes in a run, 1 to 4096. A run is the stretch of points that is decoded as a whole.

  Constellation:
  32cross, 64qam or 128cross with the trellis code, for 4, 5 or 6 bits a symbol. 16qam or 64qam without it.

  Trellis Code:
  Whether to use the 8-state trellis code.

  Termination Points:
  The last points of a run come from a small constellation, because no later samples help to decide them. Use at least as many as the channel has strong echoes.

file_format: 1
