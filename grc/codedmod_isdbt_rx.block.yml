# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_rx
label: ISDB-T Receiver
category: '[Coded Modulation]/ISDB-T'
flags: [python]

parameters:
- {default: samp_rate, dtype: real, id: sample_rate, label: Sample Rate}
- id: oneseg
  label: Segments
  dtype: enum
  options: ['False', 'True']
  option_labels: [All 13, One-seg]
- {default: all, dtype: string, id: layer, label: Layer, options: [all, A, B, C]}
- id: word_bits
  label: Word (bits)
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
- {id: program, label: Service, dtype: int, default: '0'}
- {id: raw, label: Raw, dtype: bool, default: 'False', hide: part}
- {id: frequency_first, label: Frequency First, dtype: bool, default: 'False', hide: part}
- {id: three_bit, label: 3-Bit Soft Values, dtype: bool, default: 'False', hide: part}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}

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
  ISDB-T to an MPEG transport stream of 188-byte packets. It finds mode, guard and layers itself.

  Sample Rate: 512e6/63 costs least; any other that holds the signal is resampled. All segments of a
  6 MHz channel need 6 Msample/s, and one-seg needs 0.9.
  Word: what the time deinterleaver stores for each cell. Frequency First deinterleaves in frequency before making the words, which come out the same. 3-Bit Soft Values ignore the carriers' weights.
  Service: the number of the service that is to come out alone, as `codedmod scan` lists it, or 0 for all.
  Raw: no PAT is made where the layers have none, as in one-seg, and one-seg's PMT keeps its data broadcasts.

  status: a dictionary with the settings, the services, the alarm flag, the earthquake warning, and MER, bit error rates and failed packets for each layer.
  Its samples are counted after resampling, at the signal's own rate.
  points, channel: PDUs for the Qt sinks.

file_format: 1
