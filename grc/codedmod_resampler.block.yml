# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_resampler
label: Any-Rate Resampler
category: '[Coded Modulation]/Channel'
flags: [python]

parameters:
- {id: input_rate, label: Input Rate, dtype: real, default: samp_rate}
- {id: output_rate, label: Output Rate, dtype: real, default: 8e6}
- {id: passband, label: Passband, dtype: real, default: '0.9'}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ input_rate > 0 and 1 / 64 <= output_rate / input_rate <= 64 }
- ${ 0.1 <= passband <= 0.98 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.resampler(${input_rate}, ${output_rate}, ${passband})

documentation: |-
  Changes the sample rate by any ratio up to 64, with no delay and no drift, and keeps the end of a finite input. Tags are dropped.

  Passband: the two-sided width, over the lower of the two rates, that stays flat within 0.01 dB and has images and aliases 60 dB down. Nearer to 1 costs more.

file_format: 1
