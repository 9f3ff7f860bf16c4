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
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: bit_rate, label: Channel (bit/s), dtype: real, default: '0', hide: part}
- {id: stream_seed, label: Stream Seed, dtype: raw, default: None, hide: part}

inputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}

asserts:
- ${ 1 <= packet_bytes <= 65535 }
- ${ bit_rate >= 0 }
- ${ stream_seed is None or 0 <= stream_seed < 2**32 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.burst_packer(${packet_bytes}, ${transport_stream}, ${live}, ${bit_rate},
    ${stream_seed})

documentation: |-
  Cuts a file or a stream into numbered packets that say where they belong. Each comes out with its
  CRC, scrambled, and with a "burst" tag on its first byte, for the encoder of a single-carrier
  system.

  Live Input: sends a short packet when the input pauses, and a transport stream at the pace of its PCRs.

  Channel: what the bursts carry, to warn of a faster transport stream; 0 if unknown.

  Stream Seed: keeps files that begin alike apart. None draws one; a number makes the signal the same each time.

file_format: 1
