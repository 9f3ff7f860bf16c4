# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_packet_tx
label: Packet Transmitter
category: '[Coded Modulation]/Packet Modem'
flags: [python]

parameters:
- {id: sps, label: Samples per Symbol, dtype: int, default: '2'}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]
- id: packet_bytes
  label: Packet (bytes)
  dtype: int
  default: '1000'
  hide: ${ 'all' if str(pdus) == 'True' else 'none' }
- id: transport_stream
  label: Content
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
  hide: ${ 'all' if str(pdus) == 'True' else 'part' }
- {id: coded, label: Trellis Code, dtype: bool, default: 'True'}
- id: constellation
  label: Constellation
  dtype: string
  default: 32cross
  options: [16qam, 32cross, 64qam, 128cross]
- {id: termination_points, label: Termination Points, dtype: int, default: '3', hide: part}
- {id: reed_solomon, label: Reed-Solomon, dtype: bool, default: 'False', hide: part}
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: sample_rate, label: Sample Rate, dtype: real, default: 1e6, hide: part}
- {id: stream_seed, label: Stream Seed, dtype: raw, default: None, hide: part}

inputs:
- {domain: stream, dtype: byte, hide: "${ str(pdus) == 'True' }"}
- {id: pdus, domain: message, optional: true, hide: "${ str(pdus) != 'True' }"}
outputs:
- {domain: stream, dtype: complex}
- {id: status, domain: message, optional: true}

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

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

  Samples per Symbol:
  2 to 32. The signal is 1.35 times the symbol rate wide.

  Data Port:
  Whether the data comes as PDUs in place of a byte stream. Each PDU, of 1 to 65,535 bytes, becomes one packet.

  Packet (bytes):
  A byte stream is cut into packets of this size, 1 to 65,535.

  Content:
  Whether the data is an MPEG transport stream. The receiver learns this from the signal. It then marks lost packets as damaged, whereas it writes zeros for the lost parts of a file.

  Trellis Code:
  Whether to use the 8-state trellis code.

  Constellation:
  32cross, 64qam or 128cross with the trellis code, for 4, 5 or 6 bits a symbol. 16qam or 64qam without it.

  Termination Points:
  The last points of a run come from a small constellation, because no later samples help to decide them. Use at least as many as the channel has strong echoes.

  Reed-Solomon:
  Adds an outer code, with 16 check bytes for every 239.

  Live Input:
  Sends a short packet when the input pauses, and a transport stream at the pace of its clock references (PCRs).

  Sample Rate:
  The rate at which the signal will be played. It serves only to warn of a transport stream that is too fast.

  Stream Seed:
  Keeps the receiver from joining two files that begin alike. None draws a seed at random. A number makes the signal the same each time.

  Output "status":
  A dictionary with the bit rate, and with what was skipped, dropped or too fast.

file_format: 1
