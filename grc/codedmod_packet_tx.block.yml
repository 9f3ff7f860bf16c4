# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_packet_tx
label: Packet Transmitter
category: '[Coded Modulation]/Packet Modem'
flags: [python]

parameters:
- {default: '2', dtype: int, id: sps, label: Samples per Symbol}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]
- id: packet_bytes
  label: Packet (bytes)
  dtype: int
  default: '1000'
  hide: '${ ''all'' if str(pdus) == ''True'' else ''none'' }'
- id: transport_stream
  label: Data
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
  hide: '${ ''all'' if str(pdus) == ''True'' else ''part'' }'
- {default: 'True', dtype: bool, id: coded, label: Trellis Code}
- id: constellation
  label: Constellation
  dtype: string
  default: 32cross
  options: [16qam, 32cross, 64qam, 128cross]
- {default: '3', dtype: int, hide: part, id: termination_points, label: Termination Points}
- {default: 'False', dtype: bool, hide: part, id: reed_solomon, label: Reed-Solomon}
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: sample_rate, label: Sample Rate, dtype: real, default: 1e6, hide: part}
- {id: stream_seed, label: Stream Seed, dtype: raw, default: None, hide: part}

inputs:
- {domain: stream, dtype: byte, hide: '${ str(pdus) == ''True'' }'}
- {domain: message, hide: '${ str(pdus) != ''True'' }', id: pdus, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}

asserts:
- ${ 2 <= sps <= 32 }
- ${ 1 <= packet_bytes <= 65535 }
- ${ constellation in (('32cross', '64qam', '128cross') if coded else ('16qam', '64qam')) }
- ${ 0 <= termination_points <= 15 }
- ${ 1 <= sample_rate <= 1e12 }
- ${ stream_seed is None or 0 <= stream_seed < 2**32 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.packet_tx(sps=${sps}, pdus=${pdus}, packet_bytes=${packet_bytes},
    transport_stream=${transport_stream}, coded=${coded}, constellation=${constellation},
    termination_points=${termination_points}, reed_solomon=${reed_solomon},
    live=${live}, sample_rate=${sample_rate}, stream_seed=${stream_seed})
  callbacks:
  - set_code(${constellation}, ${coded}, ${termination_points}, ${reed_solomon})

documentation: |-
  Sends packets of QAM for channels with severe echoes. The output has an RMS level of 0.25.

  Data Port: a byte stream is cut into numbered packets; each PDU, of 1 to 65,535 bytes, is one packet.

  Constellation: 32cross, 64qam or 128cross with the trellis code; 16qam or 64qam without.

  Termination Points: L points of a small constellation end each run. A longer channel needs more.

  Reed-Solomon: an outer code that adds 16 bytes to every 239.

  Live Input: sends a short packet when the input pauses, and a transport stream at the pace of its PCRs.

  Sample Rate: only serves to warn of a transport stream that is too fast.

  Stream Seed: keeps files that begin alike apart. None draws one; a number makes the signal the same each time.

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

file_format: 1
