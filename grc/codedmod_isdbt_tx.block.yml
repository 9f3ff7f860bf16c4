# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_tx
label: ISDB-T Transmitter
category: '[Coded Modulation]/ISDB-T'
flags: [python]

parameters:
- {id: mode, label: Mode, dtype: int, default: '3', options: ['1', '2', '3']}
- {id: guard, label: Guard, dtype: string, default: 1/8, options: [1/4, 1/8, 1/16, 1/32]}
- {id: partial, label: Partial Reception, dtype: bool, default: 'True'}
- {id: layers, label: Layers, dtype: string, default: '1,qpsk,2/3,4 12,64qam,3/4,2'}
- {id: routes, label: PIDs to Layers, dtype: raw, default: '{}'}
- {id: alarm, label: Emergency Alarm, dtype: bool, default: 'False', hide: part}
- {id: sample_rate, label: Sample Rate, dtype: real, default: 512e6/63, hide: part}
- {id: live, label: Live Input, dtype: bool, default: 'False', hide: part}
- {id: boost, label: Boost, dtype: bool, default: 'False'}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: complex}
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
  make: codedmod.isdbt_tx(mode=${mode}, guard=${guard}, partial=${partial}, layers=${layers},
    routes=${routes}, alarm=${alarm}, sample_rate=${sample_rate}, live=${live}, boost=${boost})
  callbacks:
  - set_alarm(${alarm})

documentation: |-
  Sends an MPEG transport stream, or a 204-byte broadcast stream, as ISDB-T. It pads the stream with null packets and restamps its PCRs. The output has an RMS level of 0.25 and never exceeds 1.

  Mode:
  1, 2 or 3, for 1405, 2809 or 5617 carriers.

  Guard:
  The guard interval, as a share of the symbol. It must be longer than the echoes.

  Partial Reception:
  Whether layer A is the centre segment alone, for one-seg receivers.

  Layers:
  Up to three, separated by spaces, as in "1,qpsk,2/3,4 12,64qam,3/4,2". Each gives its segments (13 in all), its modulation (dqpsk, qpsk, 16qam or 64qam), its code rate (1/2 to 7/8) and its interleaving length. That length is 0, 4, 8 or 16 in mode 1, half of that in mode 2, and a quarter in mode 3.

  PIDs to Layers:
  A dictionary such as {0x1FC8: "A"}. Of the other PIDs, a one-seg service (whose PMT has a PID of 0x1FC8 to 0x1FCF) and the station's tables go to layer A, and the rest to the layer with the highest bit rate.

  Emergency Alarm:
  Sets the emergency flag in the signalling (TMCC), and puts the emergency descriptor into every PMT.

  Sample Rate:
  The rate at which the signal will be played. 512e6/63 makes a channel of 6 MHz.

  Live Input:
  The signal never pauses, and each frame takes the data that has come. A transport stream keeps the pace of its clock references (PCRs). A radio or a throttle must follow.

  Boost:
  Cuts the peaks as deep as a MER of 35 dB allows, and raises the signal by about 3.5 dB, to full scale.

  Output "status":
  A dictionary with the bit rate, and with what was skipped, dropped or too fast.

file_format: 1
