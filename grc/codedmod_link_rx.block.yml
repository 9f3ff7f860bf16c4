# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_rx
label: Link Receiver
category: '[Coded Modulation]/OFDM Link'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_rx(${sample_rate})

documentation: |-
  Receives what the Link Transmitter sends, and takes every setting from the signal.

  Sample Rate: only turns the carrier offset into hertz. It must be the transmitter's rate.

  status: a dictionary with lock, C/N, offsets, and counts of good, corrected and failed blocks.
  points, channel: PDUs of equalised points and of the response on each carrier, for the Qt sinks.

file_format: 1
