# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_tx
label: Link Transmitter
category: '[Coded Modulation]/OFDM Link'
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
- {domain: stream, dtype: complex}

asserts:
- ${ len(user_bytes) <= 8 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_tx(${profile}, ${transport_stream}, ${user_bytes})

documentation: |-
  Sends a file or a video over OFDM. The output has an RMS level of 0.25, never exceeds 1, and fills
  88% of the sample rate. At 8 Msample/s the classic profile carries 8 Mbit/s.

  Data: the receiver learns this from the signal. It marks lost transport packets, and writes zeros
  for lost parts of a file.
  User Bytes: up to 8 bytes that go out with every frame and appear in the receiver's status.

file_format: 1
