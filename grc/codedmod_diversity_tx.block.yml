# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_tx
label: Diversity Transmitter
category: '[Coded Modulation]/Transmit Diversity'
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
- {default: '"qpsk"', dtype: raw, id: code, label: Code}
- {default: '2', dtype: int, id: antennas, label: Antennas}
- id: schedule
  label: Schedule
  dtype: string
  default: alternating
  options: [alternating, switched, rf-switch]
- id: buffer_symbols
  label: Buffer (symbols)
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
- {domain: stream, dtype: byte, hide: '${ str(pdus) == ''True'' }'}
- {domain: message, hide: '${ str(pdus) != ''True'' }', id: pdus, optional: true}
outputs:
- domain: stream
  dtype: complex
  multiplicity: ${ 1 if schedule == 'rf-switch' else antennas }
- {domain: message, id: status, optional: true}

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
  Sends packets from two to four antennas in turn, so that a receiver with one antenna outlasts the fading of any of them.

  Data Port: a byte stream is cut into numbered packets; each PDU, of 1 to 65,535 bytes, is one packet.

  Code: "qpsk", "8psk" or "16psk", with 2, 3 or 4 bits in a word, for 2 to 4 antennas; or your own list of 2, 4 ... 256 words, each a list with a symbol for each antenna.

  Schedule: the antennas change after each symbol, or after a buffer of symbols. With rf-switch there is one output, for one transmitter and an RF switch. The tag "antenna" says when the switch must change, and to which antenna.

  Guard: the silence at each change. The switch may be dead for four symbols less than this.

  Live Input: sends a short packet when the input pauses, and a transport stream at the pace of its PCRs.

  Sample Rate: only serves to warn of a transport stream that is too fast.

  Stream Seed: keeps files that begin alike apart. None draws one; a number makes the signal the same each time.

  The code can be changed while the flowgraph runs. The receiver follows from the next burst on.

file_format: 1
