# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_codedmod_fec_rs_encoder
label: Reed-Solomon Encoder Definition
category: '[Coded Modulation]/FECAPI'
flags: [show_id, python]

parameters:
- {id: length, label: Word (bytes), dtype: int, default: '255'}
- {id: data_length, label: Data (bytes), dtype: int, default: '223'}
- {id: field_polynomial, label: Field Polynomial, dtype: int, default: '0', hide: part}
- {id: first_root, label: First Root, dtype: int, default: '0', hide: part}
- {id: copies, label: Parallel Copies, dtype: int, default: '1', hide: part}

value: ${ codedmod.fec_rs_encoder(length, data_length, field_polynomial, first_root) }

asserts:
- ${ 0 < data_length < length <= 255 }
- ${ copies >= 1 }

templates:
  imports: from gnuradio import codedmod, fec
  var_make: |-
    % if str(copies) == '1':
    self.${id} = ${id} = codedmod.fec_rs_encoder(${length}, ${data_length}, ${field_polynomial}, ${first_root})
    % else:
    self.${id} = ${id} = [codedmod.fec_rs_encoder(${length}, ${data_length}, ${field_polynomial}, ${first_root}) for _ in range(${copies})]
    % endif

documentation: |-
  For gr-fec's encoder blocks. A frame is one word, with the highest bit of each byte first. A Field Polynomial of 0 means 0x11D.

  In the tagged and async blocks, a packet is filled up with zeros to whole frames. The encoder's MTU must be 1500 or whole frames, and the decoder's must hold a packet with its filler.

  Parallel Copies: more than 1 makes a list, for the threads of gr-fec's extended blocks. Each gr-fec block needs an object of its own.

file_format: 1
