# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_selector
label: ISDB-T Service Selector
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- {id: program, label: Service, dtype: int, default: '0'}
- {id: raw, label: Raw, dtype: bool, default: 'False'}
- {id: oneseg, label: Layer A Alone, dtype: bool, default: 'False'}

inputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}

asserts:
- ${ 0 <= program <= 65535 }
- ${ not (program and raw) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_selector(${program}, ${raw}, ${oneseg})

documentation: |-
  Reads the tables of a transport stream of 188-byte packets, and gives a stream that a player can start on. It warns when a service is scrambled.

  Service: the number of the service that is to come out alone. With 0 every packet passes, and a PAT is made if the stream has none, as in one-seg.
  Raw: no PAT is made, and no PMT changed.
  Layer A Alone: the input is one-seg, so the first PMT already gets a PAT. Otherwise the third does. With this or a Service, a one-seg PMT loses its data broadcasts, which players wait for.

  status: the network, and the number, name, kind and scrambling of each service.

file_format: 1
