# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_deframer
label: Link Deframer
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

parameters:
- {default: '1', dtype: int, hide: part, id: antennas, label: Antennas, options: ['1', '2']}
- {id: sample_rate, label: Sample Rate, dtype: real, default: 8e6, hide: part}
- {id: profile, label: Own Profile, dtype: string, default: '', hide: part}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: complex, label: points}
- {domain: stream, dtype: float, label: weights, optional: true}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}

asserts:
- ${ antennas in (1, 2) }
- ${ 1 <= sample_rate <= 1e12 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_deframer(${antennas}, ${sample_rate}, ${profile})

documentation: |-
  The carriers of link frames to payload points and their signal-to-noise ratios. The service data goes into a "link_frame" tag on the first point. Points of the classic profile hold their weight in their length.

  Own Profile: empty, unless the transmitter has a profile of its own: then the same "CONSTELLATION: LEVELS". Frames with another are counted as frames_other_code.

  status: C/N, clock offset and Doppler shift, added to whatever arrives on the status input.
  points, channel: PDUs for the Qt sinks.

file_format: 1
