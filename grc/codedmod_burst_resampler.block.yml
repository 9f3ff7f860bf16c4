# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_resampler
label: Burst Resampler
category: '[Coded Modulation]/Radio'
flags: [python]

parameters:
- {id: input_rate, label: Input Rate, dtype: real, default: samp_rate}
- {id: output_rate, label: Output Rate, dtype: real, default: 2e6}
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
  make: codedmod.burst_resampler(${input_rate}, ${output_rate}, ${passband})

documentation: |-
  Changes the sample rate of bursts on their way to a radio. It takes each packet_len on its own, so that no burst waits for the next, and tags it anew with tx_sob, tx_eob and packet_len.

  Input Rate:
  The sample rate of the input. Only the ratio of the two rates matters.

  Output Rate:
  The sample rate of the output: at most 64 times higher or lower.

  Passband:
  The two-sided width that stays flat, as a share of the lower rate: 0.1 to 0.98. Nearer to 1 takes more CPU time.

file_format: 1
