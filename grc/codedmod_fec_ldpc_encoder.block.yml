# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_codedmod_fec_ldpc_encoder
label: LDPC Encoder Definition
category: '[Coded Modulation]/FECAPI'
flags: [show_id, python]

parameters:
- {id: frame_bits, label: Frame Bits, dtype: int, default: '2048'}
- {id: code_rate, label: Code Rate, dtype: real, default: '0.5'}
- {id: copies, label: Parallel Copies, dtype: int, default: '1', hide: part}

value: ${ codedmod.fec_ldpc_encoder(frame_bits, code_rate) }

asserts:
- ${ 0.25 <= code_rate <= 0.9 }
- ${ 8 <= frame_bits <= 32448 * code_rate and frame_bits % 8 == 0 }
- ${ copies >= 1 }

templates:
  imports: from gnuradio import codedmod, fec
  var_make: |-
    % if str(copies) == '1':
    self.${id} = ${id} = codedmod.fec_ldpc_encoder(${frame_bits}, ${code_rate})
    % else:
    self.${id} = ${id} = [codedmod.fec_ldpc_encoder(${frame_bits}, ${code_rate}) for _ in range(${copies})]
    % endif

documentation: |-
  An object for gr-fec's encoder blocks, with the link's LDPC code and its outer BCH code. It needs no matrix file. The checks come in groups of 96 bits and are at least 888, so short frames have a lower rate than is asked for.

  In the tagged and async blocks, a packet is filled up with zeros to whole frames. The encoder's MTU must be 1500 or whole frames, and the decoder's must hold a packet with its filler.

  Frame Bits:
  The data bits in a frame, a multiple of 8.

  Code Rate:
  The share of data bits, 0.25 to 0.9.

  Parallel Copies:
  More than 1 makes a list, for the threads of gr-fec's extended blocks. Each gr-fec block needs an object of its own.

file_format: 1
