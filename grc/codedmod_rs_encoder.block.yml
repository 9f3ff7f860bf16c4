# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_rs_encoder
label: Reed-Solomon Encoder
category: '[Coded Modulation]/Coding'
flags: [python]

parameters:
- {id: length, label: Length, dtype: int, default: '204'}
- {id: data_length, label: Data Length, dtype: int, default: '188'}
- {id: symbol_bits, label: Symbol Bits, dtype: int, default: '8', hide: part}
- {id: field_polynomial, label: Field Polynomial, dtype: int, default: '0', hide: part}
- {id: first_root, label: First Root, dtype: int, default: '0', hide: part}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ 2 <= symbol_bits <= 8 }
- ${ 0 < data_length < length < 2**symbol_bits }
- ${ field_polynomial == 0 or field_polynomial >> symbol_bits == 1 }
- ${ 0 <= first_root < 2**symbol_bits - 1 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.rs_encoder(${length}, ${data_length}, ${symbol_bits}, ${field_polynomial},
    ${first_root})

documentation: |-
  Appends Reed-Solomon checks to each word of data. The code of DVB-T and ISDB-T has 204 bytes, of which 188 are data.

  Length:
  The symbols in a code word: up to 255 with symbols of 8 bits.

  Data Length:
  The data symbols in a code word. The rest are checks.

  Symbol Bits:
  2 to 8. Each byte holds one symbol.

  Field Polynomial:
  A primitive polynomial. 0 picks the usual one, which is 0x11D for 8 bits.

  First Root:
  The generator's roots are consecutive powers of alpha, starting from this one.

file_format: 1
