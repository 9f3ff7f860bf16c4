# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_tx
label: Diversity Transmitter
category: '[Coded Modulation]/Transmit Diversity'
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
- {id: code, label: Code, dtype: raw, default: '"qpsk"'}
- {id: antennas, label: Antennas, dtype: int, default: '2'}
- id: schedule
  label: Schedule
  dtype: string
  default: alternating
  options: [alternating, switched, rf-switch]
- id: buffer_symbols
  label: Symbols per Turn
  dtype: int
  default: '100'
  hide: ${ 'all' if schedule == 'alternating' else 'none' }
- id: guard_symbols
  label: Guard (symbols)
  dtype: int
  default: '6'
  hide: ${ 'none' if schedule == 'rf-switch' else 'all' }
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: sample_rate, label: Sample Rate, dtype: real, default: 1e6, hide: part}
- {id: stream_seed, label: Stream Seed, dtype: raw, default: None, hide: part}

inputs:
- {domain: stream, dtype: byte, hide: "${ str(pdus) == 'True' }"}
- {id: pdus, domain: message, optional: true, hide: "${ str(pdus) != 'True' }"}
outputs:
- {domain: stream, dtype: complex, multiplicity: "${ 1 if schedule == 'rf-switch' else antennas }"}
- {id: status, domain: message, optional: true}

asserts:
- ${ 2 <= sps <= 32 }
- ${ 1 <= packet_bytes <= 65535 }
- ${ (code in ('qpsk', '8psk', '16psk') and 2 <= antennas <= 4)
  or (not isinstance(code, str) and all(len(word) == antennas for word in code)) }
- ${ 1 <= buffer_symbols <= 255 }
- ${ 1 <= guard_symbols <= 15 }
- ${ schedule != 'rf-switch' or guard_symbols <= buffer_symbols }
- ${ 1 <= sample_rate <= 1e12 }
- ${ stream_seed is None or 0 <= stream_seed < 2**32 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.diversity_tx(sps=${sps}, pdus=${pdus}, packet_bytes=${packet_bytes},
    transport_stream=${transport_stream}, code=${code}, antennas=${antennas}, schedule=${schedule},
    buffer_symbols=(${buffer_symbols}) if ${schedule} != 'alternating' else None,
    guard_symbols=(${guard_symbols}) if ${schedule} == 'rf-switch' else None,
    live=${live}, sample_rate=${sample_rate}, stream_seed=${stream_seed})
  callbacks:
  - set_code(${code})

documentation: |-
  Sends packets from two to four antennas in turn, so that a receiver with one antenna still gets them when some of the paths fade.

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

  Samples per Symbol:
  2 to 32. The signal is 1.35 times the symbol rate wide.

  Data Port:
  Whether the data comes as PDUs in place of a byte stream. Each PDU, of 1 to 65,535 bytes, becomes one packet.

  Packet (bytes):
  A byte stream is cut into packets of this size, 1 to 65,535.

  Content:
  Whether the data is an MPEG transport stream. The receiver learns this from the signal. It then marks lost packets as damaged, whereas it writes zeros for the lost parts of a file.

  Code:
  "qpsk", "8psk" or "16psk", with 2, 3 or 4 bits in a word. Or your own list of 2, 4 ... 256 words, each a list with a symbol for each antenna.

  Antennas:
  The number of transmit antennas, 2 to 4. A list of words brings its own.

  Schedule:
  With "alternating" the antennas change after each symbol, and with "switched" after a turn of many. "rf-switch" is the same from one transmitter and an RF switch. There is then one output, on which the tag "antenna" says when the switch must change, and to which antenna.

  Symbols per Turn:
  How many symbols an antenna sends before the next takes over: 1 to 255, and usually 100. It does not apply to the alternating schedule.

  Guard (symbols):
  The silence at each change of antenna, for rf-switch only: 1 to 15, and usually 6. The switch may be dead for four symbols less than this.

  Live Input:
  Sends a short packet when the input pauses, and a transport stream at the pace of its clock references (PCRs).

  Sample Rate:
  The rate at which the signal will be played. It serves only to warn of a transport stream that is too fast.

  Stream Seed:
  Keeps the receiver from joining two files that begin alike. None draws a seed at random. A number makes the signal the same each time.

  Output "status":
  A dictionary with the bit rate, and with what was skipped, dropped or too fast.

file_format: 1
