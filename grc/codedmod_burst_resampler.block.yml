# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_resampler
label: Burst Resampler
category: '[Coded Modulation]/Radio'
flags: [python]

parameters:
- {default: samp_rate, dtype: real, id: input_rate, label: Input Rate}
- {default: 2e6, dtype: real, id: output_rate, label: Output Rate}
- {default: '0.9', dtype: real, id: passband, label: Passband}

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
  Changes the sample rate of bursts on their way to a radio. It takes each packet_len on its own, so
  that no burst waits for the next, and tags it anew with tx_sob, tx_eob and packet_len.

  Passband: the two-sided width that stays flat, over the lower of the two rates.

file_format: 1
