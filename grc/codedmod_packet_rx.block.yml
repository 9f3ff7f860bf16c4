# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_packet_rx
label: Packet Receiver
category: '[Coded Modulation]/Packet Modem'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: sps, label: Samples per Symbol, dtype: real, default: '2'}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]
- {id: paths, label: Paths Kept, dtype: int, default: '0'}
- {id: refinement, label: Subsets Searched, dtype: int, default: '0', hide: part}
- {id: depth, label: Decision Delay, dtype: int, default: '0', hide: part}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: byte, hide: "${ str(pdus) == 'True' }"}
- {id: pdus, domain: message, optional: true}
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {id: channel, domain: message, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ 2 <= sps <= 32 }
- ${ 0 <= paths <= 64 }
- ${ refinement in (0, 1, 2, 4, 8, 16, 32, 64, 128) }
- ${ 0 <= depth <= 8192 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.packet_rx(sample_rate=${sample_rate}, sps=${sps}, pdus=${pdus}, paths=${paths},
    refinement=${refinement}, depth=${depth})

documentation: |-
  Receives what the Packet Transmitter sends. It takes the code from each header, and measures and follows the channel by itself.

  Sample Rate:
  The rate of the input samples. It serves only to report frequencies in hertz.

  Samples per Symbol:
  The sample rate over the symbol rate: 2 to 32, and fractions are allowed.

  Data Port:
  Whether the data comes out as PDUs alone, without the byte output.

  Paths Kept:
  How many candidate sequences the decoder keeps, up to 64. More make fewer errors and take more CPU time. 0 means 16 with the trellis code and 12 without. One path without a code is the ordinary decision-feedback equaliser.

  Subsets Searched:
  Into how many subsets the decoder splits the constellation, a power of two. A path tries the nearest point of each subset that the code allows. 0 means 16 with the trellis code and 8 without.

  Decision Delay:
  A point is decided this many points later. 0 waits for the end of the run, which makes the fewest errors.

  Output "pdus":
  Each good packet, with its sequence number, Es/N0, MER and carrier offset.

  Output "status":
  A dictionary with lock, Es/N0, offsets, and counts of packets and bytes. It counts samples at two a symbol.

  Outputs "points" and "channel":
  PDUs with the equalised points and with the channel's response, for the Receiver View or the Qt sinks.

file_format: 1
