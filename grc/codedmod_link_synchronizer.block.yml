# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_synchronizer
label: Link Synchroniser
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}

inputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_synchronizer(${sample_rate})

documentation: |-
  Finds link frames, removes DC, the carrier offset and an inversion, and writes each frame as 125
  symbols of 900 carriers with a "link_frame" tag on the first.

  status: lock, offset and frames found, added to whatever arrives on the status input.

file_format: 1
