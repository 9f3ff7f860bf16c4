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
  label: Content
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
  hide: ${ 'all' if str(pdus) == 'True' and str(transport_stream) != 'True' else 'none' }
- {id: user_bytes, label: User Bytes, dtype: raw, default: b"", hide: part}
- {id: interleave_ms, label: Interleaving (ms), dtype: real, default: '0'}
- {id: antennas, label: Antennas, dtype: int, default: '1', options: ['1', '2'], hide: part}
- id: second_profile
  label: Second Profile
  dtype: string
  default: ''
  options: ['', ldpc-4, ldpc-8, ldpc-16, ldpc-24, ldpc-32, classic, classic-8psk, classic-16qam, classic-64qam]
  option_labels: [None, ldpc-4, ldpc-8, ldpc-16, ldpc-24, ldpc-32, classic, classic-8psk, classic-16qam, classic-64qam]
  hide: part
- id: second_sixths
  label: Second Share (sixths)
  dtype: int
  default: '1'
  hide: ${ 'none' if second_profile else 'all' }
- id: second_transport_stream
  label: Second Content
  dtype: enum
  options: ['False', 'True']
  option_labels: [File, MPEG transport stream]
  hide: ${ 'none' if second_profile else 'all' }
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
  hide: ${ 'none' if second_profile else 'all' }
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: sample_rate, label: Sample Rate, dtype: real, default: 8e6, hide: part}
- {id: stream_seed, label: Stream Seed, dtype: raw, default: None, hide: part}
- {id: boost, label: Boost, dtype: bool, default: 'False'}

inputs:
- domain: stream
  dtype: byte
  multiplicity: ${ 1 + (second_profile != '' and str(pdus) == str(second_pdus) == 'False') }
  hide: ${ str(pdus) == 'True' and (not second_profile or str(second_pdus) == 'True') }
- {id: profile, domain: message, optional: true}
- {id: second_profile, domain: message, optional: true, hide: '${ not second_profile }'}
- {id: user_bytes, domain: message, optional: true}
- {id: pdus, domain: message, optional: true, hide: "${ str(pdus) != 'True' }"}
- {id: second_pdus, domain: message, optional: true, hide: "${ str(second_pdus) != 'True' }"}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {id: status, domain: message, optional: true}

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
  Sends a file or a video over OFDM: bytes in, samples out. Each output has an RMS level of 0.25, never exceeds 1, and fills 88% of the sample rate.

  Profile:
  The constellation and the code. ldpc-N carries N Mbit/s at 8 Msample/s, and needs from 0 dB of C/N for ldpc-4 to 22 dB for ldpc-32. The classic profiles need more C/N and less CPU time. For a code of your own, give its constellation and levels, as in "8psk: rs(120,60) rs(120,100) uncoded", and give the receiver the same.

  Content:
  Whether the data is an MPEG transport stream. The receiver learns this from the signal. It then marks lost packets as damaged, whereas it writes zeros for the lost parts of a file.

  User Bytes:
  Up to 8 bytes, such as a call sign, that go out with every frame.

  Interleaving (ms):
  Spreads the data over this time, against fades and dropouts, and adds as much delay. It is 0 to 400, and counts at 8 Msample/s.

  Antennas:
  1 or 2. With two, every profile but classic sends Alamouti's code.

  Second Profile:
  The profile of a second input, such as a robust one for sound beside a fast one for video. Leave it empty for one stream.

  Second Share (sixths):
  How much of each frame the second stream gets: 1 to 5 sixths.

  Second Content:
  Whether the second stream is an MPEG transport stream.

  Data Port:
  Whether the data comes as PDUs in place of a byte stream. PDUs of 1 to 65,535 bytes share frames, and each arrives whole or not at all.

  Second Data Port:
  Whether the second stream comes as PDUs.

  Live Input:
  The signal never pauses, and each frame takes the data that has come. A transport stream keeps the pace of its clock references (PCRs). A radio or a throttle must follow.

  Sample Rate:
  The rate at which the signal will be played. It sets the pace of a live transport stream, and the bit rate above which a stream is too fast.

  Stream Seed:
  Keeps the receiver from joining two files that begin alike. None draws a seed at random. A number makes the signal the same each time.

  Boost:
  Cuts the peaks as deep as the profile allows, and raises the signal to full scale. The same radio then reaches as far as with 2 to 8 dB more power.

  Output "status":
  A dictionary with the bit rate, and with what was skipped, dropped or too fast.

  Inputs "profile" and "second_profile":
  Messages with a profile's name. The profile changes between frames, without loss.

  Input "user_bytes":
  PDUs of up to 8 bytes, which replace the user bytes.

file_format: 1
