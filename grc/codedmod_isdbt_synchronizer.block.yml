# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_synchronizer
label: ISDB-T Synchroniser
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- id: oneseg
  label: Segments
  dtype: enum
  options: ['False', 'True']
  option_labels: [All 13, One-seg]
- {id: sample_rate, label: Sample Rate, dtype: real, default: '0', hide: part}

inputs:
- {domain: stream, dtype: complex}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {id: status, domain: message, optional: true}

asserts:
- ${ 0 <= sample_rate <= 1e12 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_synchronizer(${oneseg}, ${sample_rate})

documentation: |-
  Finds an ISDB-T signal and its settings, and writes the carriers of its symbols. "isdbt_symbol" tags tell the later stages what those are. The input must have 512/63 Msample/s for a 6 MHz channel, or an eighth of that for one-seg.

  Segments:
  Whether to receive only one-seg, the centre segment, which a narrow radio can take.

  Sample Rate:
  Serves only to report frequencies in hertz. 0 stands for the rate of a 6 MHz channel.

  Output "status":
  A dictionary with lock, the settings, the alarm and the offsets. Whatever arrives on the status input is passed on with it.

file_format: 1
