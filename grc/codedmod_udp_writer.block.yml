# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_udp_writer
label: UDP Writer
category: '[Coded Modulation]/Files'
flags: [python]

parameters:
- {id: host, label: Address, dtype: string, default: 127.0.0.1}
- {id: port, label: Port, dtype: int, default: '5001'}

inputs:
- {domain: stream, dtype: byte}

asserts:
- ${ len(host) > 0 and 1 <= port <= 65535 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.udp_writer(${host}, ${port})

documentation: |-
  Sends bytes to a UDP port. Bytes under a packet_len tag, as a receiver gives them for a PDU, are one datagram. A transport stream leaves in datagrams of 1,316 bytes.

  Address:
  Where the datagrams go.

  Port:
  The UDP port, 1 to 65,535.

file_format: 1
