# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_udp_reader
label: UDP Reader
category: '[Coded Modulation]/Files'
flags: [python]

parameters:
- {id: host, label: Address, dtype: string, default: 127.0.0.1}
- {id: port, label: Port, dtype: int, default: '5000'}

outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ len(host) > 0 and 1 <= port <= 65535 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.udp_reader(${host}, ${port})

documentation: |-
  Gives the datagrams that come to a UDP port as bytes, with a packet_len tag on the first of each. Feed them to a transmitter as a transport stream, or through Tagged Stream to PDU as datagrams.

  Address:
  The block listens on this address alone. 0.0.0.0 stands for all of this computer's, and a multicast address joins its group.

  Port:
  The UDP port, 1 to 65,535.

file_format: 1
