# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_radio_sink
label: Radio Sink
category: '[Coded Modulation]/Radio'
flags: [python, throttle]

parameters:
- {id: device, label: Device, dtype: string, default: '"uhd:"'}
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: frequency_hz, label: Frequency (Hz), dtype: real, default: '0'}
- {id: gain_db, label: Gain (dB), dtype: raw, default: None}
- id: bursts
  label: Signal Timing
  dtype: enum
  options: ['False', 'True']
  option_labels: [Continuous, Bursts]
- {id: channels, label: Channels, dtype: int, default: '1', hide: part}
- {id: bandwidth_hz, label: Signal Width (Hz), dtype: real, default: '0', hide: part}
- {id: antenna, label: Antenna, dtype: string, default: '', hide: part}
- {id: clock_source, label: Clock Source, dtype: string, default: '', hide: part}
- {id: lo_offset_hz, label: Oscillator Offset (Hz), dtype: real, default: '0', hide: part}
- {id: offset_hz, label: Signal Offset (Hz), dtype: real, default: '0', hide: part}
- {id: radio_rate, label: Rate to Ask For, dtype: real, default: '0', hide: part}
- {id: seconds, label: End After (s), dtype: real, default: '0', hide: part}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ channels }'}

asserts:
- ${ 1 <= sample_rate <= 1e9 }
- ${ 1 <= channels <= 4 }
- ${ bandwidth_hz >= 0 and radio_rate >= 0 and seconds >= 0 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.radio_sink(device=${device}, sample_rate=${sample_rate},
    frequency_hz=${frequency_hz}, gain_db=${gain_db}, channels=${channels},
    bandwidth_hz=${bandwidth_hz}, antenna=${antenna}, clock_source=${clock_source},
    lo_offset_hz=${lo_offset_hz}, offset_hz=${offset_hz}, radio_rate=${radio_rate},
    seconds=${seconds}, bursts=${bursts})
  callbacks:
  - set_frequency_hz(${frequency_hz})
  - set_gain_db(${gain_db})

documentation: |-
  Sends with a USRP or a SoapySDR radio, at the right rate and to the last sample. On several channels of a USRP, it gives every burst a time, which keeps the channels in step.

  Device:
  "uhd:ARGS" or "soapy:ARGS", with the driver's own arguments, such as "soapy:driver=hackrf". UHD's arguments alone work too.

  Sample Rate:
  The rate at the ports of this block. If the radio cannot make it, the block resamples.

  Frequency (Hz):
  The frequency to tune to.

  Gain (dB):
  More is louder on every radio. None is the lowest gain.

  Signal Timing:
  Whether the signal comes in bursts, as from the packet, stepped QAM and diversity transmitters.

  Channels:
  How many of the radio's channels to use, 1 to 4. Each has a port.

  Signal Width (Hz):
  Sets the filters of the radio and of the resampler. 0 stands for 0.88 of the sample rate, which suits every system.

  Antenna:
  The name of the radio's connector. Leave it empty for the usual one.

  Clock Source:
  The name of the radio's reference, such as "external". Leave it empty for the usual one.

  Oscillator Offset (Hz):
  Moves the oscillator, and its DC spike, so far above the frequency.

  Signal Offset (Hz):
  The signal lies so far above the frequency.

  Rate to Ask For:
  The rate that the radio is asked for. 0 stands for the sample rate.

  End After (s):
  Ends the stream after so long. With 0 it goes on.

file_format: 1
