# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_receiver_view
label: Receiver View
category: '[Coded Modulation]/Radio'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: frequency_hz, label: Centre Frequency (Hz), dtype: real, default: '0'}
- {id: gui_hint, label: GUI Hint, dtype: gui_hint, hide: part}

inputs:
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {domain: stream, dtype: complex}
- {id: channel, domain: message, optional: true}

asserts:
- ${ sample_rate > 0 }

templates:
  imports: from gnuradio.codedmod.gui import receiver_view
  make: |-
    receiver_view(${sample_rate}, ${frequency_hz})
    ${gui_hint() % ('self.%s.widget' % id)}
  callbacks:
  - set_frequency_range(${frequency_hz}, ${sample_rate})

documentation: |-
  Shows a receiver's spectrum, constellation and status in a QT GUI flowgraph. Connect the samples that go into the receiver, and its status and points outputs. With ISDB-T's channel output too, it also shows the echoes as an impulse response.

  Sample Rate:
  The rate of the input, for the spectrum's axis.

  Centre Frequency (Hz):
  The frequency in the middle of the spectrum's axis.

  GUI Hint:
  Where the view goes in the window: row, column, rows, columns.

file_format: 1
