# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_tx
label: Link Transmitter
category: '[Coded Modulation]/OFDM Link'
flags: [python]

parameters:
- id: profile
  label: Profile
  dtype: string
  default: ldpc-8
  options: [ldpc-4, ldpc-8, ldpc-16, ldpc-24, ldpc-32, classic, classic-8psk, classic-16qam, classic-64qam]
- id: transport_stream
  label: Data
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
  hide: ${ 'all' if str(pdus) == 'True' and str(transport_stream) != 'True' else 'none' }
- {default: b"", dtype: raw, hide: part, id: user_bytes, label: User Bytes}
- {default: '0', dtype: real, id: interleave_ms, label: Interleaving (ms)}
- {default: '1', dtype: int, hide: part, id: antennas, label: Antennas, options: ['1', '2']}
- id: second_profile
  label: Second Stream
  dtype: string
  default: ''
  options: ['', ldpc-4, ldpc-8, ldpc-16, ldpc-24, ldpc-32, classic, classic-8psk, classic-16qam, classic-64qam]
  option_labels: [None, ldpc-4, ldpc-8, ldpc-16, ldpc-24, ldpc-32, classic, classic-8psk, classic-16qam, classic-64qam]
  hide: part
- id: second_sixths
  label: Second Share (sixths)
  dtype: int
  default: '1'
  hide: '${ ''none'' if second_profile else ''all'' }'
- id: second_transport_stream
  label: Second Data
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
  hide: '${ ''none'' if second_profile else ''all'' }'
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]
- id: second_pdus
  label: Second Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]
  hide: '${ ''none'' if second_profile else ''all'' }'
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: sample_rate, label: Sample Rate, dtype: real, default: 8e6, hide: part}
- {id: stream_seed, label: Stream Seed, dtype: raw, default: None, hide: part}
- {id: boost, label: Boost, dtype: bool, default: 'False'}

inputs:
- domain: stream
  dtype: byte
  multiplicity: ${ 1 + (second_profile != '' and str(pdus) == str(second_pdus) == 'False') }
  hide: ${ str(pdus) == 'True' and (not second_profile or str(second_pdus) == 'True') }
- {domain: message, id: profile, optional: true}
- {domain: message, hide: '${ not second_profile }', id: second_profile, optional: true}
- {domain: message, id: user_bytes, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ str(pdus) != ''True'' }'}
- {domain: message, id: second_pdus, optional: true, hide: '${ str(second_pdus) != ''True'' }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {domain: message, id: status, optional: true}

asserts:
- ${ len(user_bytes) <= 8 }
- ${ 0 <= interleave_ms <= 400 }
- ${ antennas in (1, 2) }
- ${ 1 <= second_sixths <= 5 }
- ${ 1 <= sample_rate <= 1e12 }
- ${ stream_seed is None or 0 <= stream_seed < 2**32 }
- ${ not (str(pdus) == str(transport_stream) == 'True') }
- ${ str(second_pdus) == 'False' or (second_profile != '' and str(second_transport_stream) == 'False') }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_tx(${profile}, ${transport_stream}, ${user_bytes}, ${interleave_ms},
    ${antennas}, ${second_profile}, ${second_sixths}, ${second_transport_stream},
    ${live}, ${sample_rate}, ${pdus}, ${second_pdus}, ${stream_seed}, ${boost})
  callbacks:
  - set_profile(${profile})

documentation: |-
  Sends a file or a video over OFDM. Each output has an RMS level of 0.25, never exceeds 1, and fills 88% of the sample rate.

  Profile: ldpc-N carries N Mbit/s at 8 Msample/s, and needs from 0 dB of C/N for ldpc-4 to 22 dB for ldpc-32. For a code of your own, type its constellation and levels, as in 8psk: rs(120,60) rs(120,100) uncoded, and give the receiver the same.

  Data: the receiver learns this from the signal. It marks lost transport packets, and writes zeros for lost parts of a file.
  User Bytes: up to 8 bytes that go out with every frame.
  Interleaving: spreads the data over this time, at 8 Msample/s, against fades and dropouts.
  Second Stream: a second input with a profile of its own, which gets some sixths of each frame.

  Boost: cuts the peaks as deep as the profile bears, and raises the signal to full scale. The same radio then gives the receiver 3 to 8 dB more.

  Data Port: PDUs of 1 to 65,535 bytes share frames, and each arrives whole or not at all.

  Live Input: the signal never pauses, and each frame takes what has come. A transport stream keeps the pace of its PCRs. A radio or a throttle must follow.

  Sample Rate: that at which the signal is played. It paces and measures a transport stream.

  Stream Seed: keeps files that begin alike apart. None draws one; a number makes the signal the same each time.

  profile, second_profile: messages with a profile's name. It changes between frames, without loss.
  user_bytes: PDUs of up to 8 bytes.
  status: the bit rate, and what was skipped, dropped or too fast.

file_format: 1
