# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_path_decoder
label: Path Decoder
category: '[Coded Modulation]/Packet Modem/Stages'
flags: [python]

parameters:
- {id: run_bytes, label: Run (bytes), dtype: int, default: '100'}
- {id: constellation, label: Constellation, dtype: string, default: 32cross,
   options: [16qam, 32cross, 64qam, 128cross]}
- {id: coded, label: Trellis Code, dtype: bool, default: 'True'}
- {id: termination_points, label: Termination Points, dtype: int, default: '3'}
- {id: taps, label: Feedback Taps, dtype: complex_vector, default: '[]'}
- {id: paths, label: Paths, dtype: int, default: '0'}
- {id: refinement, label: Refinement, dtype: int, default: '0', hide: part}
- {id: depth, label: Depth, dtype: int, default: '0', hide: part}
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
  Decodes the Path Encoder's runs, keeping several paths that each cancel their own echoes. The
  stream must start on a run, at one sample a point, and the first four settings must be the
  encoder's. Nothing checks the bytes: add a CRC.

  Feedback Taps: the input is a[n] + taps[0] a[n-1] + taps[1] a[n-2] + ... + noise, where a is what
  was sent. Divide the samples and the channel by the channel's first tap.
  Paths: 0 means 16 if coded and 12 if not. One path without a code is the ordinary DFE.
  Refinement: the number of receiver subsets. 0 means 16 if coded and 8 if not.
  Depth: a point is decided this many points later. 0 waits for the end of the run, which is best.
  Isolated Runs: silence came before each run, so it has no echoes of the run before.

file_format: 1
