# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_decoder
label: ISDB-T Decoder
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- {id: layer, label: Layer, dtype: string, default: all, options: [all, A, B, C]}

inputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}

asserts:
- ${ layer in ('all', 'A', 'B', 'C') }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_decoder(${layer})

documentation: |-
  Decodes the ISDB-T Deinterleaver's soft bits to a transport stream. The layers are merged in the slots of the multiplex frame, so that the clock references (PCRs) stay exact. One layer alone comes without the empty slots. A packet that cannot be corrected has the transport error bit.

  Layer:
  One layer alone, or all of them merged into one stream.

  Output "status":
  A dictionary with the good, corrected and failed packets of each layer. Whatever arrives on the status input is passed on with it.

file_format: 1
