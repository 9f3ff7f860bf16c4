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

  Input Rate:
  The sample rate of the input. Only the ratio of the two rates matters.

  Output Rate:
  The sample rate of the output: at most 64 times higher or lower.

  Passband:
  The two-sided width, as a share of the lower rate, that stays flat within 0.01 dB and has images and aliases 60 dB down: 0.1 to 0.98. Nearer to 1 takes more CPU time.

file_format: 1
