# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_equalizer
label: ISDB-T Equaliser
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

inputs:
- {domain: stream, dtype: complex}
- {id: status, domain: message, optional: true}
outputs:
- {label: cells, domain: stream, dtype: complex}
- {label: weights, domain: stream, dtype: float}
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {id: channel, domain: message, optional: true}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_equalizer()

documentation: |-
  Turns the ISDB-T Synchroniser's carriers into data cells. The weight of each is its signal-to-noise ratio. DQPSK comes out as QPSK.

  Output "status":
  A dictionary with the MER of each layer. Whatever arrives on the status input is passed on with it.

  Outputs "points" and "channel":
  PDUs with the equalised points and with the channel's response, for the Receiver View or the Qt sinks.

file_format: 1
