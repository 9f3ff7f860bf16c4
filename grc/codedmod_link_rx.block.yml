# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_rx
label: Link Receiver
category: '[Coded Modulation]/OFDM Link'
flags: [python]

parameters:
- {default: samp_rate, dtype: real, id: sample_rate, label: Sample Rate}
- {default: '1', dtype: int, hide: part, id: antennas, label: Antennas, options: ['1', '2']}
- {default: '1', dtype: int, hide: part, id: streams, label: Streams, options: ['1', '2']}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]
- {id: profile, label: Own Profile, dtype: string, default: '', hide: part}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
outputs:
- {domain: stream, dtype: byte, multiplicity: '${ streams }', hide: '${ str(pdus) == ''True'' }'}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}
- {domain: message, id: user_bytes, optional: true}
- {domain: message, id: pdus, optional: true}
- {domain: message, id: second_pdus, optional: true, hide: '${ streams == 1 }'}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ antennas in (1, 2) }
- ${ streams in (1, 2) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_rx(${sample_rate}, ${antennas}, ${streams}, ${pdus}, ${profile})

documentation: |-
  Receives what the Link Transmitter sends, and takes every setting from the signal.

  Sample Rate: only turns the carrier offset into hertz. It must be the transmitter's rate.

  Antennas: two are combined. They must share their clock and their oscillator.

  Own Profile: empty, unless the transmitter has a profile of its own: then the same "CONSTELLATION: LEVELS". Frames with another are counted as frames_other_code.

  status: a dictionary with lock, C/N, offsets, and counts of good, corrected and failed blocks. Its samples are counted at the input, which has the link's own rate.
  points, channel: PDUs of equalised points and of the response on each carrier, for the Qt sinks.
  user_bytes: a PDU whenever they change.
  pdus, second_pdus: the datagrams of a signal that carries them. In the byte stream, each has a packet_len tag.

file_format: 1
