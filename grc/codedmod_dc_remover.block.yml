# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_dc_remover
label: DC Remover
category: '[Coded Modulation]/Radio'
flags: [python]

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.dc_remover()

documentation: |-
  Subtracts the mean of about the last 130,000 samples, with no delay. Our receivers remove DC themselves. Put this before a shift in frequency, which would turn DC into a tone.

file_format: 1
