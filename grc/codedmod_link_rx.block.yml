# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_rx
label: Link Receiver
category: '[Coded Modulation]/OFDM Link'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: antennas, label: Antennas, dtype: int, default: '1', options: ['1', '2'], hide: part}
- {id: streams, label: Output Streams, dtype: int, default: '1', options: ['1', '2'], hide: part}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]
- {id: profile, label: Own Profile, dtype: string, default: '', hide: part}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
outputs:
- {domain: stream, dtype: byte, multiplicity: '${ streams }', hide: "${ str(pdus) == 'True' }"}
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {id: channel, domain: message, optional: true}
- {id: user_bytes, domain: message, optional: true}
- {id: pdus, domain: message, optional: true}
- {id: second_pdus, domain: message, optional: true, hide: '${ streams == 1 }'}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ antennas in (1, 2) }
- ${ streams in (1, 2) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_rx(${sample_rate}, ${antennas}, ${streams}, ${pdus}, ${profile})

documentation: |-
  Receives what the Link Transmitter sends: samples in, bytes out. It reads the profile and the other settings from the signal.

  Sample Rate:
  The rate of the input, which must be that of the transmitter. The number serves only to report frequencies in hertz.

  Antennas:
  The number of inputs, 1 or 2. Two are combined, and must share their clock and their oscillator.

  Output Streams:
  2 adds an output for the second stream, if the transmitter sends one.

  Data Port:
  Whether the data comes out as PDUs alone, without the byte output.

  Own Profile:
  Leave it empty, unless the transmitter has a code of its own: then give the same "CONSTELLATION: LEVELS". Frames with another code are counted as frames_other_code.

  Output "status":
  A dictionary with lock, C/N, offsets, and counts of good, corrected and failed blocks.

  Outputs "points" and "channel":
  PDUs with the equalised points and with the channel's response, for the Receiver View or the Qt sinks.

  Output "user_bytes":
  A PDU whenever the transmitter's user bytes change.

  Outputs "pdus" and "second_pdus":
  The datagrams, if the signal carries any. In the byte stream, each has a packet_len tag.

file_format: 1
