# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_isdbt_tx
label: ISDB-T Transmitter
category: '[Coded Modulation]/ISDB-T'
flags: [python]

parameters:
- {default: '3', dtype: int, id: mode, label: Mode, options: ['1', '2', '3']}
- {default: 1/8, dtype: string, id: guard, label: Guard, options: [1/4, 1/8, 1/16, 1/32]}
- {default: 'True', dtype: bool, id: partial, label: Partial Reception}
- {default: '1,qpsk,2/3,4 12,64qam,3/4,2', dtype: string, id: layers, label: Layers}
- {default: '{}', dtype: raw, id: routes, label: PIDs to Layers}
- {default: 'False', dtype: bool, hide: part, id: alarm, label: Emergency Alarm}
- {default: 512e6/63, dtype: real, hide: part, id: sample_rate, label: Sample Rate}
- {default: 'False', dtype: bool, hide: part, id: live, label: Live Input}
- {id: boost, label: Boost, dtype: bool, default: 'False'}

inputs:
- {domain: stream, dtype: byte}
outputs:
- {domain: stream, dtype: complex}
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
  make: codedmod.isdbt_tx(mode=${mode}, guard=${guard}, partial=${partial}, layers=${layers},
    routes=${routes}, alarm=${alarm}, sample_rate=${sample_rate}, live=${live}, boost=${boost})
  callbacks:
  - set_alarm(${alarm})

documentation: |-
  Sends an MPEG transport stream, or a 204-byte broadcast stream, as ISDB-T. It pads the stream with
  null packets and restamps its PCRs. The output has an RMS level of 0.25 and never exceeds 1.

  Layers: up to three, separated by spaces. Each is its segments (13 in all), modulation (dqpsk,
  qpsk, 16qam, 64qam), code rate (1/2 to 7/8) and interleaving length (0, 4, 8 or 16 in mode 1; half
  of that in mode 2, a quarter in mode 3).
  PIDs to Layers: such as {0x1FC8: "A"}. Of the others, a one-seg service (whose PMT has a PID of 0x1FC8 to 0x1FCF) and the station's tables go to layer A, and the rest to the layer with the highest bit rate.
  Emergency Alarm: sets TMCC's flag, and puts the emergency descriptor into every PMT.
  Sample Rate: that of the output. 512e6/63 makes a 6 MHz channel.
  Live Input: the signal never pauses, and each frame takes what has come. A radio or a throttle must follow.
  Boost: cuts the peaks as deep as a MER of 35 dB allows, and raises the signal by 3.5 dB, to full scale.

file_format: 1
