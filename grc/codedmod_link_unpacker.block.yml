# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_unpacker
label: Link Unpacker
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

inputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {label: second, domain: stream, dtype: byte, optional: true}
- {id: status, domain: message, optional: true}
- {id: user_bytes, domain: message, optional: true}
- {id: pdus, domain: message, optional: true}
- {id: second_pdus, domain: message, optional: true}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_unpacker()

documentation: |-
  Checks the payloads of link frames and joins them into the streams that were sent. Lost bytes of a file come out as zeros, and lost transport packets with the transport error bit.

  Output "status":
  A dictionary with counts of frames, blocks and bytes. Whatever arrives on the status input is passed on with it.

  Output "user_bytes":
  A PDU whenever the transmitter's user bytes change.

  Outputs "pdus" and "second_pdus":
  The datagrams, if the signal carries any. In the byte stream, each has a packet_len tag.

file_format: 1
