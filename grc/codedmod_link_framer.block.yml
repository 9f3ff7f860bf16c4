# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_framer
label: Link Framer
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

parameters:
- {id: antennas, label: Antennas, dtype: int, default: '1', options: ['1', '2'], hide: part}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}

asserts:
- ${ antennas in (1, 2) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_framer(${antennas})

documentation: |-
  Turns the Link Encoder's points into carriers, for an OFDM Modulator on each antenna. At each "link_frame" tag it writes the five symbols that start a frame, and then 120 of payload, with pilots or differential coding.

  Antennas:
  1 or 2. With two, every profile but classic sends Alamouti's code.

file_format: 1
