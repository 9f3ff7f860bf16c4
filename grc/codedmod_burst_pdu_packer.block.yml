# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_pdu_packer
label: Burst PDU Packer
category: '[Coded Modulation]/Single Carrier'
flags: [python]

parameters:
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: max_packet_bytes, label: Longest PDU (bytes), dtype: int, default: '65535', hide: part}

inputs:
- {id: pdus, domain: message, optional: true}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}

asserts:
- ${ 1 <= max_packet_bytes <= 65535 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.burst_pdu_packer(${live}, ${max_packet_bytes})

documentation: |-
  Makes a packet of each PDU of 1 to 65,535 bytes, as the Burst Packer does for a stream. It drops and counts other messages, and PDUs beyond the 64 MiB that may wait.

  Live Input:
  Lets only 256 KiB wait, which bounds the delay.

  Longest PDU (bytes):
  Longer PDUs are dropped and counted.

  Output "status":
  A dictionary with the bit rate, and with what was skipped, dropped or too fast.

file_format: 1
