# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_decoder
label: Link Decoder
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

inputs:
- {label: points, domain: stream, dtype: complex}
- {label: weights, domain: stream, dtype: float}
outputs:
- {domain: stream, dtype: byte}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_decoder()

documentation: |-
  Decodes the Link Deframer's points and weights to payloads, as each "link_frame" tag says. Inside are both deinterleavers, the multilevel decoder and the descrambler. A block that is not clean gets a "verdict" tag.

file_format: 1
