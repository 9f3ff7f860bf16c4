# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_framer
label: Link Framer
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_framer()

documentation: |-
  Interleaved points to the carriers of link frames. At each "link_frame" tag it writes the frame's
  five head symbols, and then codes 120 symbols of 900 points differentially.

file_format: 1
