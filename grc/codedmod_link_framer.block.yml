# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_framer
label: Link Framer
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

parameters:
- {default: '1', dtype: int, hide: part, id: antennas, label: Antennas, options: ['1', '2']}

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
  Interleaved points to the carriers of link frames, for an OFDM Modulator on each antenna. At each
  "link_frame" tag it writes five head symbols, and then 120 with pilots or differential coding.

file_format: 1
