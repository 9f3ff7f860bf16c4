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
- {default: '0', dtype: real, hide: part, id: sample_rate, label: Sample Rate}

inputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}

asserts:
- ${ 0 <= sample_rate <= 1e12 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_synchronizer(${oneseg}, ${sample_rate})

documentation: |-
  Finds an ISDB-T signal and its settings, and writes the carriers of its symbols. "isdbt_symbol"
  tags tell the later stages what those are. The input must have 512/63 Msample/s for a 6 MHz
  channel, or an eighth of that for one-seg.

  Sample Rate: only turns the carrier offset into hertz; 0 stands for that of a 6 MHz channel.

  status: lock, settings, alarm and offsets, added to whatever arrives on the status input.

file_format: 1
