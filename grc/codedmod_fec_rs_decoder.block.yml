# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_codedmod_fec_rs_decoder
label: Reed-Solomon Decoder Definition
category: '[Coded Modulation]/FECAPI'
flags: [show_id, python]

parameters:
- {id: length, label: Word (bytes), dtype: int, default: '255'}
- {id: data_length, label: Data (bytes), dtype: int, default: '223'}
- {id: field_polynomial, label: Field Polynomial, dtype: int, default: '0', hide: part}
- {id: first_root, label: First Root, dtype: int, default: '0', hide: part}
- {id: copies, label: Parallel Copies, dtype: int, default: '1', hide: part}

value: ${ codedmod.fec_rs_decoder(length, data_length, field_polynomial, first_root) }

asserts:
- ${ 0 < data_length < length <= 255 }
- ${ copies >= 1 }

templates:
  imports: from gnuradio import codedmod, fec
  var_make: |-
    % if str(copies) == '1':
    self.${id} = ${id} = codedmod.fec_rs_decoder(${length}, ${data_length}, ${field_polynomial}, ${first_root})
    % else:
    self.${id} = ${id} = [codedmod.fec_rs_decoder(${length}, ${data_length}, ${field_polynomial}, ${first_root}) for _ in range(${copies})]
    % endif

documentation: |-
  An object for gr-fec's decoder blocks. It corrects half as many bytes as a word has checks. A frame beyond repair comes out as it came in, so give the data a CRC.

  Word (bytes):
  The bytes in a code word, up to 255.

  Data (bytes):
  The data bytes in a code word. The rest are checks.

  Field Polynomial:
  A primitive polynomial. 0 picks the usual one, which is 0x11D for 8 bits.

  First Root:
  The generator's roots are consecutive powers of alpha, starting from this one.

  Parallel Copies:
  More than 1 makes a list, for the threads of gr-fec's extended blocks. Each gr-fec block needs an object of its own.

file_format: 1
