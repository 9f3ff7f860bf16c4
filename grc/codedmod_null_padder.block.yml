# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_null_padder
label: Null Packet Padder
category: '[Coded Modulation]/Radio'
flags: [python]

parameters:
- {id: run_packets, label: Packets at a Time, dtype: int, default: '128'}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}

asserts:
- ${ 1 <= run_packets <= 8192 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.null_padder(${run_packets})

documentation: |-
  Keeps a live MPEG transport stream going: when the input runs dry, it adds null packets. A radio or a throttle after it must set the pace. Our own transmitters need none: they have Live Input.

  Packets at a Time:
  How many null packets are added each time that the input runs dry.

file_format: 1
