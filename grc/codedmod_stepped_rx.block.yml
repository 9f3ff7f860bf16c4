# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_stepped_rx
label: Stepped QAM Receiver
category: '[Coded Modulation]/Stepped QAM'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: sps, label: Samples per Symbol, dtype: real, default: '2'}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: byte, hide: "${ str(pdus) == 'True' }"}
- {id: pdus, domain: message, optional: true}
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {id: channel, domain: message, optional: true}
- {id: side, domain: message, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ 2 <= sps <= 32 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.stepped_rx(sample_rate=${sample_rate}, sps=${sps}, pdus=${pdus})

documentation: |-
  Receives what the Stepped QAM Transmitter sends. It takes the constellation and the code from each header.

  Sample Rate:
  The rate of the input samples. It serves only to report frequencies in hertz.

  Samples per Symbol:
  The sample rate over the symbol rate: 2 to 32, and fractions are allowed.

  Data Port:
  Whether the data comes out as PDUs alone, without the byte output.

  Output "pdus":
  Each good packet, with its sequence number, Es/N0, MER and carrier offset.

  Output "status":
  A dictionary with lock, Es/N0, offsets, and counts of packets and bytes. It counts samples at two a symbol.

  Outputs "points" and "channel":
  PDUs with the equalised points and with the channel's response, for the Receiver View or the Qt sinks.

  Output "side":
  Each of the side channel's PDUs that arrives intact.

file_format: 1
