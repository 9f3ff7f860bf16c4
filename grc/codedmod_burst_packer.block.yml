# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_packer
label: Burst Packer
category: '[Coded Modulation]/Single Carrier'
flags: [python]

parameters:
- {id: packet_bytes, label: Packet (bytes), dtype: int, default: '1000'}
- id: transport_stream
  label: Content
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
  hide: part
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: bit_rate, label: Capacity (bit/s), dtype: real, default: '0', hide: part}
- {id: stream_seed, label: Stream Seed, dtype: raw, default: None, hide: part}

inputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}

asserts:
- ${ 1 <= packet_bytes <= 65535 }
- ${ bit_rate >= 0 }
- ${ stream_seed is None or 0 <= stream_seed < 2**32 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.burst_packer(${packet_bytes}, ${transport_stream}, ${live}, ${bit_rate},
    ${stream_seed})
  callbacks:
  - set_bit_rate(${bit_rate})

documentation: |-
  Cuts a file or a stream into numbered packets that say where they belong. Each comes out with its CRC, scrambled, and with a "burst" tag on its first byte, for the encoder of a single-carrier system.

  Packet (bytes):
  A byte stream is cut into packets of this size, 1 to 65,535.

  Content:
  Whether the data is an MPEG transport stream. The receiver learns this from the signal. It then marks lost packets as damaged, whereas it writes zeros for the lost parts of a file.

  Live Input:
  Sends a short packet when the input pauses, and a transport stream at the pace of its clock references (PCRs).

  Capacity (bit/s):
  What the bursts can carry, to warn of a faster transport stream. 0 if it is not known.

  Stream Seed:
  Keeps the receiver from joining two files that begin alike. None draws a seed at random. A number makes the signal the same each time.

  Output "status":
  A dictionary with the bit rate, and with what was skipped, dropped or too fast.

file_format: 1
