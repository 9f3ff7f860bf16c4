# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_scrambler
label: Scrambler
category: '[Coded Modulation]/Coding'
flags: [python]

parameters:
- {id: period_bytes, label: Period (bytes), dtype: int, default: '20000'}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ 1 <= period_bytes <= 2**24 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.scrambler(${period_bytes})

documentation: |-
  Adds the sequence of x^15 + x^14 + 1 to bytes, so that constant data makes no peaks. The same block descrambles.

  Period (bytes):
  The sequence starts again after this many bytes. The link uses one frame's payload.

file_format: 1
