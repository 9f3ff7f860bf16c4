# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_unpacker
label: Burst Unpacker
category: '[Coded Modulation]/Single Carrier'
flags: [python]

inputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
- {domain: message, id: pdus, optional: true}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.burst_unpacker()

documentation: |-
  Checks a demodulator's payloads, and joins the good ones into the stream that was sent.

  pdus: each good packet, with its sequence number, Es/N0, MER and carrier offset.
  status: counts of packets and bytes, added to whatever arrives on the status input.

file_format: 1
