# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_rx
label: Diversity Receiver
category: '[Coded Modulation]/Transmit Diversity'
flags: [python]

parameters:
- {default: samp_rate, dtype: real, id: sample_rate, label: Sample Rate}
- {default: '2', dtype: real, id: sps, label: Samples per Symbol}
- {default: '1', dtype: int, id: antennas, label: Receive Antennas}
- {default: None, dtype: raw, hide: part, id: code, label: Own Code}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
outputs:
- {domain: stream, dtype: byte, hide: '${ str(pdus) == ''True'' }'}
- {domain: message, id: pdus, optional: true}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ 2 <= sps <= 32 }
- ${ 1 <= antennas <= 4 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.diversity_rx(sample_rate=${sample_rate}, sps=${sps}, antennas=${antennas},
    code=${code}, pdus=${pdus})

documentation: |-
  Receives what the Diversity Transmitter sends, on one to four antennas that share their clock and
  oscillator. Each header names its code and schedule.

  Own Code: the transmitter's list of words, if it has one.
  Sample Rate: only turns the carrier offset into hertz.

  pdus: each good packet, with its sequence number, Es/N0, MER and carrier offset.
  status: a dictionary with lock, Es/N0, offsets, and counts of packets and bytes. Its samples are
  counted at two a symbol.
  points, channel: PDUs for the Qt sinks.

file_format: 1
