# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_encoder
label: ISDB-T Encoder
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- {default: '3', dtype: int, id: mode, label: Mode, options: ['1', '2', '3']}
- {default: 1/8, dtype: string, id: guard, label: Guard, options: [1/4, 1/8, 1/16, 1/32]}
- {default: 'True', dtype: bool, id: partial, label: Partial Reception}
- {default: '1,qpsk,2/3,4 12,64qam,3/4,2', dtype: string, id: layers, label: Layers}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ mode in (1, 2, 3) }
- ${ guard in ('1/4', '1/8', '1/16', '1/32') }
- ${ sum(int(layer.split(',')[0]) for layer in layers.split()) == 13 }
- ${ not partial or layers.strip().startswith('1,') }
- ${ all(int(layer.split(',')[3]) * 2**mode in (0, 8, 16, 32) for layer in layers.split()) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_encoder(codedmod.isdbt_settings(${mode}, ${guard}, ${partial}, ${layers}))

documentation: |-
  The slots of multiplex frames to cells: both codes, mapping and all interleavers. At the end of
  the input it flushes them with null packets.

  Layers: up to three, separated by spaces. Each is its segments (13 in all), modulation (dqpsk,
  qpsk, 16qam, 64qam), code rate (1/2 to 7/8) and interleaving length (0, 4, 8 or 16 in mode 1; half
  of that in mode 2, a quarter in mode 3).

file_format: 1
