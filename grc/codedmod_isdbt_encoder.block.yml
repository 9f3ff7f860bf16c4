# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_encoder
label: ISDB-T Encoder
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- {id: mode, label: Mode, dtype: int, default: '3', options: ['1', '2', '3']}
- {id: guard, label: Guard, dtype: string, default: 1/8, options: [1/4, 1/8, 1/16, 1/32]}
- {id: partial, label: Partial Reception, dtype: bool, default: 'True'}
- {id: layers, label: Layers, dtype: string, default: '1,qpsk,2/3,4 12,64qam,3/4,2'}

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
  Turns the ISDB-T Multiplexer's packets into cells, with both codes, the mapping and all interleavers. At the end of the input it flushes them with null packets.

  Mode:
  1, 2 or 3, for 1405, 2809 or 5617 carriers.

  Guard:
  The guard interval, as a share of the symbol. It must be longer than the echoes.

  Partial Reception:
  Whether layer A is the centre segment alone, for one-seg receivers.

  Layers:
  Up to three, separated by spaces, as in "1,qpsk,2/3,4 12,64qam,3/4,2". Each gives its segments (13 in all), its modulation (dqpsk, qpsk, 16qam or 64qam), its code rate (1/2 to 7/8) and its interleaving length. That length is 0, 4, 8 or 16 in mode 1, half of that in mode 2, and a quarter in mode 3.

file_format: 1
