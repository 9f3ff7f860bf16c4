# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_equalizer
label: ISDB-T Equaliser
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

inputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: complex, label: cells}
- {domain: stream, dtype: float, label: weights}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_equalizer()

documentation: |-
  The synchroniser's carriers to data cells, each with its signal-to-noise ratio as its weight.
  DQPSK comes out as QPSK.

  status: the MER of each layer, added to whatever arrives on the status input.
  points, channel: PDUs for the Qt sinks.

file_format: 1
