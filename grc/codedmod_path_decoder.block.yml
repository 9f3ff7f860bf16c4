# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_path_decoder
label: Path Decoder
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
- {id: taps, label: Feedback Taps, dtype: complex_vector, default: '[]'}
- {id: paths, label: Paths Kept, dtype: int, default: '0'}
- {id: refinement, label: Subsets Searched, dtype: int, default: '0', hide: part}
- {id: depth, label: Decision Delay, dtype: int, default: '0', hide: part}
- {id: isolated, label: Isolated Runs, dtype: bool, default: 'False', hide: part}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ 1 <= run_bytes <= 4096 }
- ${ constellation in (('32cross', '64qam', '128cross') if coded else ('16qam', '64qam')) }
- ${ 0 <= termination_points <= 32 }
- ${ len(taps) <= 32 }
- ${ 0 <= paths <= 64 }
- ${ refinement in (0, 8, 16, 32, 64, 128) or (not coded and refinement in (1, 2, 4)) }
- ${ refinement <= int(constellation.rstrip('qamcros')) }
- ${ 0 <= depth <= 8192 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.path_decoder(${run_bytes}, ${constellation}, ${coded}, ${termination_points},
    ${taps}, ${paths}, ${refinement}, ${depth}, ${isolated})
  callbacks:
  - set_taps(${taps})

documentation: |-
  Decodes the Path Encoder's runs, keeping several paths that each cancel their own echoes. The stream must start on a run, at one sample a point, and the first four settings must be the encoder's. Nothing checks the bytes: add a CRC.

  Run (bytes):
  The bytes in a run, 1 to 4096. A run is the stretch of points that is decoded as a whole.

  Constellation:
  32cross, 64qam or 128cross with the trellis code, for 4, 5 or 6 bits a symbol. 16qam or 64qam without it.

  Trellis Code:
  Whether to use the 8-state trellis code.

  Termination Points:
  The last points of a run come from a small constellation, because no later samples help to decide them. Use at least as many as the channel has strong echoes.

  Feedback Taps:
  The echoes, up to 32. The input is a[n] + taps[0] a[n-1] + taps[1] a[n-2] + ... + noise, where a is what was sent. So divide both the samples and the channel by the first tap of the channel.

  Paths Kept:
  How many candidate sequences the decoder keeps, up to 64. More make fewer errors and take more CPU time. 0 means 16 with the trellis code and 12 without. One path without a code is the ordinary decision-feedback equaliser.

  Subsets Searched:
  Into how many subsets the decoder splits the constellation, a power of two. A path tries the nearest point of each subset that the code allows. 0 means 16 with the trellis code and 8 without.

  Decision Delay:
  A point is decided this many points later. 0 waits for the end of the run, which makes the fewest errors.

  Isolated Runs:
  Says that silence came before each run, so that it has no echoes of the run before.

file_format: 1
