# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_time_interleaver
label: Time Interleaver
category: '[Coded Modulation]/Interleaving'
flags: [python]

parameters:
- id: delays
  label: Delays (symbols)
  dtype: int_vector
  default: codedmod.isdbt_settings().time_delays()
  hide: part
- {id: word_bits, label: Word (bits), dtype: int, default: '16'}

inputs:
- domain: stream
  dtype: ${ 'complex' if word_bits == 64 else 'float' if word_bits == 32 else 'short' }
outputs:
- domain: stream
  dtype: ${ 'complex' if word_bits == 64 else 'float' if word_bits == 32 else 'short' }

asserts:
- ${ 1 <= len(delays) <= 2**20 and min(delays) >= 0 and sum(delays) <= 2**27 }
- ${ 1 <= word_bits <= 16 or word_bits in (32, 64) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.time_interleaver(${delays}, ${word_bits})

documentation: |-
  Delays each place of an OFDM symbol by its own number of symbols, so that a fade hits cells that are far apart in the code. With the complementary delays it is the deinterleaver.

  Delays (symbols):
  A list with a delay for each place. Their sum is the number of stored words, at most 2^27.

  Word (bits):
  1 to 16 for shorts, of which only so many bits are stored. 32 for floats, and 64 for complex items.

file_format: 1
