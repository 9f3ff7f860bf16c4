# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_deinterleaver
label: ISDB-T Deinterleaver
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- id: word_bits
  label: Stored Bits per Cell
  dtype: int
  default: '16'
  options: ['6', '8', '10', '12', '16', '0']
  option_labels: ['6', '8', '10', '12', '16', Floats]
  hide: part
- id: frequency_first
  label: First Step
  dtype: enum
  options: ['False', 'True']
  option_labels: [Pre-demap, Deinterleave in frequency]
  hide: part
- id: three_bit
  label: Soft Values
  dtype: enum
  options: ['False', 'True']
  option_labels: [Likelihood ratios, 3 bits]
  hide: part

inputs:
- {label: cells, domain: stream, dtype: complex}
- {label: weights, domain: stream, dtype: float}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}

asserts:
- ${ word_bits in (0, 6, 8, 10, 12, 16) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_deinterleaver(${word_bits}, ${frequency_first}, ${three_bit})

documentation: |-
  Turns the ISDB-T Equaliser's cells and weights into soft bits. Inside are the pre-demapper, the frequency and time deinterleavers, the bit converter and the bit deinterleaver. Each symbol gives the bits of layer A, then B, then C.

  Stored Bits per Cell:
  How many bits the time deinterleaver stores for each cell. Fewer save memory and need more C/N. 16 are as good as floats.

  First Step:
  Whether the cells are deinterleaved in frequency before they become words, or after. The result is the same.

  Soft Values:
  Soft values of 3 bits are coarser. Only the bit that changes in the direction of the cell's offset is uncertain, and the carrier's weight is ignored.

  Output "status":
  A dictionary with the memory in use. Whatever arrives on the status input is passed on with it.

file_format: 1
