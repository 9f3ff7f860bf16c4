# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_multiplexer
label: ISDB-T Multiplexer
category: '[Coded Modulation]/ISDB-T/Stages'
flags: [python]

parameters:
- {id: mode, label: Mode, dtype: int, default: '3', options: ['1', '2', '3']}
- {id: guard, label: Guard, dtype: string, default: 1/8, options: [1/4, 1/8, 1/16, 1/32]}
- {id: partial, label: Partial Reception, dtype: bool, default: 'True'}
- {id: layers, label: Layers, dtype: string, default: '1,qpsk,2/3,4 12,64qam,3/4,2'}
- {id: routes, label: PIDs to Layers, dtype: raw, default: '{}'}
- {id: sample_rate, label: Sample Rate, dtype: real, default: 512e6/63, hide: part}
- {id: live, label: Live Input, dtype: bool, default: 'False'}
- {id: heed_tables, label: Route by Tables, dtype: bool, default: 'False'}
- {id: alarm, label: Emergency Alarm, dtype: bool, default: 'False', hide: part}

inputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}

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
  Places the packets of a transport stream in the 188-byte slots of multiplex frames, at the pace that its PCRs give. A 204-byte broadcast stream keeps its slots. If the input is neither, or does not fit and is not live, the block logs why and ends.

  Mode:
  1, 2 or 3, for 1405, 2809 or 5617 carriers.

  Guard:
  The guard interval, as a share of the symbol. It must be longer than the echoes.

  Partial Reception:
  Whether layer A is the centre segment alone, for one-seg receivers.

  Layers:
  Up to three, separated by spaces, as in "1,qpsk,2/3,4 12,64qam,3/4,2". Each gives its segments (13 in all), its modulation (dqpsk, qpsk, 16qam or 64qam), its code rate (1/2 to 7/8) and its interleaving length. That length is 0, 4, 8 or 16 in mode 1, half of that in mode 2, and a quarter in mode 3.

  PIDs to Layers:
  A dictionary such as {0x1FC8: "A"}. Other PIDs go to the layer with the highest bit rate.

  Sample Rate:
  The rate at which the signal will be played. 512e6/63 makes a channel of 6 MHz.

  Live Input:
  The signal never pauses, and each frame takes the data that has come. A transport stream keeps the pace of its clock references (PCRs). A radio or a throttle must follow.

  Route by Tables:
  Sends a one-seg service and the station's tables in layer A, with its PCRs in fixed slots. It also follows a broadcast stream's information packets. If those change the layers, use the whole ISDB-T Transmitter.

  Emergency Alarm:
  Puts the emergency descriptor into every PMT. Set the framer's alarm too.

  Output "status":
  A dictionary with the packets sent and the bit rate of each layer. Whatever arrives on the status input is passed on with it.

file_format: 1
