# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_packet_rx
label: Packet Receiver
category: '[Coded Modulation]/Packet Modem'
flags: [python]

parameters:
- {default: samp_rate, dtype: real, id: sample_rate, label: Sample Rate}
- {default: '2', dtype: real, id: sps, label: Samples per Symbol}
- id: pdus
  label: Data Port
  dtype: enum
  options: ['False', 'True']
  option_labels: [Byte stream, PDUs]
- {default: '0', dtype: int, id: paths, label: Paths}
- {default: '0', dtype: int, hide: part, id: refinement, label: Refinement}
- {default: '0', dtype: int, hide: part, id: depth, label: Depth}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: byte, hide: '${ str(pdus) == ''True'' }'}
- {domain: message, id: pdus, optional: true}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}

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
  Receives what the Packet Transmitter sends. It takes the code from each header, and measures and
  follows the channel by itself.

  Paths, Refinement, Depth: of the path decoder; 0 is the usual value for each code.
  Sample Rate: only turns the carrier offset into hertz.

  pdus: each good packet, with its sequence number, Es/N0, MER and carrier offset.
  status: a dictionary with lock, Es/N0, offsets, and counts of packets and bytes. Its samples are
  counted at two a symbol.
  points, channel: PDUs for the Qt sinks.

file_format: 1
