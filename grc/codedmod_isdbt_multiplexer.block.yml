# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_multiplexer
label: ISDB-T Multiplexer
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- {default: '3', dtype: int, id: mode, label: Mode, options: ['1', '2', '3']}
- {default: 1/8, dtype: string, id: guard, label: Guard, options: [1/4, 1/8, 1/16, 1/32]}
- {default: 'True', dtype: bool, id: partial, label: Partial Reception}
- {default: '1,qpsk,2/3,4 12,64qam,3/4,2', dtype: string, id: layers, label: Layers}
- {default: '{}', dtype: raw, id: routes, label: PIDs to Layers}
- {default: 512e6/63, dtype: real, hide: part, id: sample_rate, label: Sample Rate}
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: heed_tables, label: Heed Tables, dtype: bool, default: 'False'}
- {id: alarm, label: Emergency Alarm, dtype: bool, default: 'False', hide: part}

inputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {domain: message, id: status, optional: true}

asserts:
- ${ 1e3 <= sample_rate <= 1e9 }
- ${ mode in (1, 2, 3) }
- ${ guard in ('1/4', '1/8', '1/16', '1/32') }
- ${ sum(int(layer.split(',')[0]) for layer in layers.split()) == 13 }
- ${ not partial or layers.strip().startswith('1,') }
- ${ all(int(layer.split(',')[3]) * 2**mode in (0, 8, 16, 32) for layer in layers.split()) }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.isdbt_multiplexer(codedmod.isdbt_settings(${mode}, ${guard}, ${partial},
    ${layers}), ${routes}, ${sample_rate}, ${live}, ${heed_tables}, ${alarm})
  callbacks:
  - set_alarm(${alarm})

documentation: |-
  Places the packets of a transport stream in the 188-byte slots of multiplex frames, at the pace
  that its PCRs give. A 204-byte broadcast stream keeps its slots. If the input is neither, or does
  not fit and is not live, the block logs why and ends.

  Layers: up to three, separated by spaces. Each is its segments (13 in all), modulation (dqpsk,
  qpsk, 16qam, 64qam), code rate (1/2 to 7/8) and interleaving length (0, 4, 8 or 16 in mode 1; half
  of that in mode 2, a quarter in mode 3).
  PIDs to Layers: such as {0x1FC8: "A"}. Other PIDs go to the layer with the highest bit rate.
  Live Input: the signal never pauses, and each frame takes what has come. A radio or a throttle must follow.
  Heed Tables: a one-seg service and the station's tables go to layer A, and its PCRs to fixed slots. A broadcast stream's information packets are followed; if they change the layers, use the whole ISDB-T Transmitter.
  Emergency Alarm: puts the emergency descriptor into every PMT. Set the framer's alarm too.

file_format: 1
