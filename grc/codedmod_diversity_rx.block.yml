# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_rx
label: Diversity Receiver
category: '[Coded Modulation]/Transmit Diversity'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: sps, label: Samples per Symbol, dtype: real, default: '2'}
- {id: antennas, label: Receive Antennas, dtype: int, default: '1'}
- {id: code, label: Own Code, dtype: raw, default: None, hide: part}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
outputs:
- {domain: stream, dtype: byte, hide: "${ str(pdus) == 'True' }"}
- {id: pdus, domain: message, optional: true}
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {id: channel, domain: message, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ 2 <= sps <= 32 }
- ${ 1 <= antennas <= 4 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.diversity_rx(sample_rate=${sample_rate}, sps=${sps}, antennas=${antennas},
    code=${code}, pdus=${pdus})

documentation: |-
  Receives what the Diversity Transmitter sends, on one to four antennas that share their clock and oscillator. Each header names its code and schedule.

  Sample Rate:
  The rate of the input samples. It serves only to report frequencies in hertz.

  Samples per Symbol:
  The sample rate over the symbol rate: 2 to 32, and fractions are allowed.

  Receive Antennas:
  The number of inputs, 1 to 4. They must share their clock and their oscillator.

  Own Code:
  None, unless the transmitter has its own list of words: then the same list.

  Data Port:
  Whether the data comes out as PDUs alone, without the byte output.

  Output "pdus":
  Each good packet, with its sequence number, Es/N0, MER and carrier offset.

  Output "status":
  A dictionary with lock, Es/N0, offsets, and counts of packets and bytes. It counts samples at two a symbol.

  Outputs "points" and "channel":
  PDUs with the equalised points and with the channel's response, for the Receiver View or the Qt sinks.

file_format: 1
