# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_encoder
label: Link Encoder
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: complex}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_encoder()

documentation: |-
  Encodes the Link Packer's payloads as points, as each "link_frame" tag says. For one profile without time interleaving, it equals a Scrambler, a Multilevel Encoder and a Frequency Interleaver in a row.

file_format: 1
