# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_pdu_packer
label: Burst PDU Packer
category: '[Coded Modulation]/Single Carrier'
flags: [python]

inputs:
- {domain: message, id: pdus, optional: true}
outputs:
- {domain: stream, dtype: byte}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.burst_pdu_packer()

documentation: |-
  Makes a packet of each PDU of 1 to 65,535 bytes, as the Burst Packer does for a stream. It logs
  and drops other messages. GNU Radio lets up to 8192 messages wait.

file_format: 1
