# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_decoder
label: ISDB-T Decoder
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- {default: all, dtype: string, id: layer, label: Layer, options: [all, A, B, C]}

inputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}

asserts:
- ${ layer in ('all', 'A', 'B', 'C') }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_decoder(${layer})

documentation: |-
  Soft bits to a transport stream. All layers are merged in the slots of the multiplex frame, so
  that PCRs stay exact; one layer alone comes without the empty slots. A packet that cannot be
  corrected has the transport error bit.

  status: good, corrected and failed packets of each layer, added to whatever arrives on the status
  input.

file_format: 1
