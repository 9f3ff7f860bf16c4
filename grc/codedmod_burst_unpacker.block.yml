# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_burst_unpacker
label: Burst Unpacker
category: '[Coded Modulation]/Single Carrier'
flags: [python]

inputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
- {id: pdus, domain: message, optional: true}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.burst_unpacker()

documentation: |-
  Checks a demodulator's payloads, and joins the good ones into the stream that was sent.

  Output "pdus":
  Each good packet, with its sequence number, Es/N0, MER and carrier offset.

  Output "status":
  A dictionary with counts of packets and bytes. Whatever arrives on the status input is passed on with it.

file_format: 1
