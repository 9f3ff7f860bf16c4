# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_selector
label: ISDB-T Service Selector
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- {id: program, label: Service Number, dtype: int, default: '0'}
- {id: raw, label: Keep Tables, dtype: bool, default: 'False'}
- {id: oneseg, label: Layer A Alone, dtype: bool, default: 'False'}

inputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}

asserts:
- ${ 0 <= program <= 65535 }
- ${ not (program and raw) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_selector(${program}, ${raw}, ${oneseg})

documentation: |-
  Reads the tables of a transport stream of 188-byte packets, and gives a stream that a player can start on. It warns when a service is scrambled.

  Service Number:
  The number of the service that is to come out alone, as "codedmod scan" lists it. With 0, all come out.

  Keep Tables:
  Leaves the station's tables as they are. Otherwise a PAT is made where there is none, as in one-seg, and a one-seg PMT may lose its data broadcasts, so that players start at once.

  Layer A Alone:
  Says that the input is one-seg. The first PMT then gets a PAT, where otherwise the third would. With this or with a service chosen, a one-seg PMT loses its data broadcasts, which players would wait for.

  Output "status":
  A dictionary with the network, and the number, name, kind and scrambling of each service. Whatever arrives on the status input is passed on with it.

file_format: 1
