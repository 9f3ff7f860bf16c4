# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_unpacker
label: Link Unpacker
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

inputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {domain: stream, dtype: byte, label: second, optional: true}
- {domain: message, id: status, optional: true}
- {domain: message, id: user_bytes, optional: true}
- {domain: message, id: pdus, optional: true}
- {domain: message, id: second_pdus, optional: true}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_unpacker()

documentation: |-
  Checks the payloads of link frames and joins them into the streams that were sent. Lost bytes of a
  file come out as zeros, and lost transport packets with the transport error bit.

  status: counts of frames, blocks and bytes, added to whatever arrives on the status input.
  user_bytes: a PDU whenever they change.
  pdus, second_pdus: the datagrams of a signal that carries them. In the byte stream, each has a packet_len tag.

file_format: 1
