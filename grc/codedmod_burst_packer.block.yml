# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_packer
label: Burst Packer
category: '[Coded Modulation]/Single Carrier'
flags: [python]

parameters:
- {default: '1000', dtype: int, id: packet_bytes, label: Packet (bytes)}
- id: transport_stream
  label: Data
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
  hide: part

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ 1 <= packet_bytes <= 65535 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.burst_packer(${packet_bytes}, ${transport_stream})

documentation: |-
  Cuts a file or a stream into numbered packets that say where they belong. Each comes out with its
  CRC, scrambled, and with a "burst" tag on its first byte, for the encoder of a single-carrier
  system.

file_format: 1
