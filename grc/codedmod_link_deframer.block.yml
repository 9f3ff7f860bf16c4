# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_deframer
label: Link Deframer
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

parameters:
- {id: antennas, label: Antennas, dtype: int, default: '1', options: ['1', '2'], hide: part}
- {id: sample_rate, label: Sample Rate, dtype: real, default: 8e6, hide: part}
- {id: profile, label: Own Profile, dtype: string, default: '', hide: part}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {id: status, domain: message, optional: true}
outputs:
- {label: points, domain: stream, dtype: complex}
- {label: weights, domain: stream, dtype: float, optional: true}
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {id: channel, domain: message, optional: true}

asserts:
- ${ antennas in (1, 2) }
- ${ 1 <= sample_rate <= 1e12 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_deframer(${antennas}, ${sample_rate}, ${profile})

documentation: |-
  Turns the Link Synchroniser's carriers into payload points, and gives the signal-to-noise ratio of each as its weight. Points of the classic profile hold their weight in their length. The frame's settings go into a "link_frame" tag on its first point.

  Antennas:
  The number of inputs, 1 or 2. Two are combined, and must share their clock and their oscillator.

  Sample Rate:
  The rate of the input samples. It serves only to report frequencies in hertz.

  Own Profile:
  Leave it empty, unless the transmitter has a code of its own: then give the same "CONSTELLATION: LEVELS". Frames with another code are counted as frames_other_code.

  Output "status":
  A dictionary with C/N, the clock offset and the Doppler shift. Whatever arrives on the status input is passed on with it.

  Outputs "points" and "channel":
  PDUs with the equalised points and with the channel's response, for the Receiver View or the Qt sinks.

file_format: 1
