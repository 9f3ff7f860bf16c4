# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_pattern_source
label: Test Pattern Source
category: '[Coded Modulation]/Radio'
flags: [python]

parameters:
- id: transport_stream
  label: Content
  dtype: enum
  options: ['False', 'True']
  option_labels: [Bytes, MPEG transport stream]
- id: block_bytes
  label: Block (bytes)
  dtype: int
  default: '1000'
  hide: ${ 'all' if str(transport_stream) == 'True' else 'none' }

outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ 1 <= block_bytes <= 65535 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.pattern_source(${block_bytes}, ${transport_stream})

documentation: |-
  Sends the test pattern, without end. Connect it to any transmitter that is not set to live.

  Content:
  Whether to send the pattern as an MPEG transport stream, as the ISDB-T Transmitter needs it. The other transmitters take plain bytes.

  Block (bytes):
  The unit of the block error rate. Give the size of a packet, or the block_bytes of the link's profile in codedmod.link_profiles().

file_format: 1
