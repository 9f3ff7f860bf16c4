# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_packer
label: Link Packer
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

parameters:
- {id: profile, label: Profile, dtype: string, default: classic, options: [classic]}
- id: transport_stream
  label: Data
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
- {id: user_bytes, label: User Bytes, dtype: raw, default: b"", hide: part}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ len(user_bytes) <= 8 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_packer(${profile}, ${transport_stream}, ${user_bytes})

documentation: |-
  Cuts bytes into the payloads of link frames, and pads the last. The first byte of each has a
  "link_frame" tag with the frame's service data, which the Link Framer sends.

file_format: 1
