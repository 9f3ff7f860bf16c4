# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_rx
label: ISDB-T Receiver
category: '[Coded Modulation]/ISDB-T'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- id: oneseg
  label: Segments
  dtype: enum
  options: ['False', 'True']
  option_labels: [All 13, One-seg]
- {id: layer, label: Layer, dtype: string, default: all, options: [all, A, B, C]}
- id: word_bits
  label: Stored Bits per Cell
  dtype: int
  default: '16'
  options: ['6', '8', '10', '12', '16', '0']
  option_labels: ['6', '8', '10', '12', '16', Floats]
  hide: part
- id: bandwidth_mhz
  label: Channel (MHz)
  dtype: int
  default: '6'
  options: ['6', '7', '8']
  hide: part
- {id: program, label: Service Number, dtype: int, default: '0'}
- {id: raw, label: Keep Tables, dtype: bool, default: 'False', hide: part}
- {id: frequency_first, label: Frequency First, dtype: bool, default: 'False', hide: part}
- {id: three_bit, label: 3-Bit Soft Values, dtype: bool, default: 'False', hide: part}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {id: channel, domain: message, optional: true}

asserts:
- ${ (0.0736 <= sample_rate / bandwidth_mhz / 1e6 <= 10.83) if str(oneseg) == "True"
  else (0.9483 <= sample_rate / bandwidth_mhz / 1e6 <= 86.68) }
- ${ str(oneseg) != "True" or layer in ('all', 'A') }
- ${ layer in ('all', 'A', 'B', 'C') }
- ${ word_bits in (0, 6, 8, 10, 12, 16) }
- ${ word_bits or not three_bit }
- ${ bandwidth_mhz in (6, 7, 8) }
- ${ 0 <= program <= 65535 }
- ${ not (program and raw) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_rx(${sample_rate}, ${oneseg}, ${layer}, ${word_bits}, ${bandwidth_mhz},
    ${program}, ${raw}, ${frequency_first}, ${three_bit})

documentation: |-
  Receives ISDB-T television, and gives an MPEG transport stream of 188-byte packets. It finds the mode, the guard and the layers by itself.

  Sample Rate:
  The rate of the input. 512e6/63 takes the least CPU time, and any other rate that holds the signal is resampled. All segments of a 6 MHz channel need 5.69 Msample/s, and one-seg needs 0.44.

  Segments:
  Whether to receive only one-seg, the centre segment, which a narrow radio can take.

  Layer:
  One layer alone, or all of them merged into one stream.

  Stored Bits per Cell:
  How many bits the time deinterleaver stores for each cell. Fewer save memory and need more C/N. 16 are as good as floats.

  Channel (MHz):
  The width of the television channel. It is 6 in Japan and Brazil.

  Service Number:
  The number of the service that is to come out alone, as "codedmod scan" lists it. With 0, all come out.

  Keep Tables:
  Leaves the station's tables as they are. Otherwise a PAT is made where there is none, as in one-seg, and a one-seg PMT may lose its data broadcasts, so that players start at once.

  Frequency First:
  Whether the cells are deinterleaved in frequency before they become words, or after. The result is the same.

  3-Bit Soft Values:
  Soft values of 3 bits are coarser. Only the bit that changes in the direction of the cell's offset is uncertain, and the carrier's weight is ignored.

  Output "status":
  A dictionary with the settings, the services, the alarm flag and the earthquake warning. For each layer it has the MER, bit error rates and failed packets. It counts samples after resampling.

  Outputs "points" and "channel":
  PDUs with the equalised points and with the channel's response, for the Receiver View or the Qt sinks.

file_format: 1
