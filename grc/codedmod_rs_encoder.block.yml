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
  Appends Length - Data Length checks to each Data Length symbols. A byte holds one symbol.
  The defaults are the code of DVB-T and ISDB-T.

  Field Polynomial: primitive. 0 picks the usual one, which is 0x11D for 8 bits.
  First Root: the generator's roots are consecutive powers of alpha, from this one.

file_format: 1
