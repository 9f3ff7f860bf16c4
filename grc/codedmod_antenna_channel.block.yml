# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_antenna_channel
label: Antenna Channel
category: '[Coded Modulation]/Channel'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: tx_antennas, label: Transmit Antennas, dtype: int, default: '2'}
- {id: rx_antennas, label: Receive Antennas, dtype: int, default: '1'}
- {id: seed, label: Seed, dtype: int, default: '1', hide: part}
- {id: cn_db, label: C/N (dB), dtype: real, default: '20'}
- {id: bandwidth_hz, label: Bandwidth (Hz), dtype: real, default: samp_rate / 2, hide: part}
- {id: signal_power, label: Signal Power, dtype: real, default: '0.0625', hide: part}
- {id: fading, label: Fading, dtype: string, default: rayleigh, options: [none, rayleigh, tu6]}
- {id: doppler_hz, label: Doppler (Hz), dtype: real, default: '10'}
- {id: frequency_offset_hz, label: Carrier Offset (Hz), dtype: real, default: '0'}
- {id: clock_offset_ppm, label: Clock Offset (ppm), dtype: real, default: '0'}
- id: radios
  label: Radios
  dtype: enum
  options: [ideal, lab, cheap]
  option_labels: [Ideal, Lab (USRPs), Cheap (HackRF and dongle)]

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ tx_antennas }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ rx_antennas }'}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ 1 <= tx_antennas <= 4 and 1 <= rx_antennas <= 4 }
- ${ cn_db >= -100 }
- ${ bandwidth_hz == 0 or 1e-6 <= bandwidth_hz / sample_rate <= 1 }
- ${ 0 <= signal_power <= 1e24 }
- ${ 0 <= doppler_hz <= 0.02 * sample_rate }
- ${ abs(frequency_offset_hz) <= sample_rate / 2 }
- ${ abs(clock_offset_ppm) <= 10000 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.antenna_channel(${sample_rate}, ${tx_antennas}, ${rx_antennas}, ${seed},
    cn_db=${cn_db}, bandwidth_hz=${bandwidth_hz}, signal_power=${signal_power}, fading=${fading},
    doppler_hz=${doppler_hz}, frequency_offset_hz=${frequency_offset_hz},
    clock_offset_ppm=${clock_offset_ppm}, radios='${radios}')
  callbacks:
  - set_cn_db(${cn_db})
  - set_frequency_offset_hz(${frequency_offset_hz})

documentation: |-
  Simulates the Radio Channel between several antennas. Each output is the sum of all inputs, through paths that fade independently, and has noise of its own.

  Sample Rate:
  The rate of the samples, which turns hertz and microseconds into samples.

  Transmit Antennas:
  The number of inputs, 1 to 4.

  Receive Antennas:
  The number of outputs, 1 to 4.

  Seed:
  The same seed gives the same noise and fading.

  C/N (dB):
  The mean power of the signal over that of the noise inside the bandwidth.

  Bandwidth (Hz):
  The width that the signal occupies, in which C/N counts. 0 is the whole sample rate. For a single carrier give the symbol rate, and C/N is then Es/N0.

  Signal Power:
  The mean power of the sum of the inputs. With 0 it is measured as the signal passes.

  Fading:
  With "rayleigh", every path fades on its own. "tu6" does the same on the six paths of COST 207's typical urban profile.

  Doppler (Hz):
  The largest Doppler shift of the fading, up to 2% of the sample rate.

  Carrier Offset (Hz):
  Shifts the signal in frequency, by up to half the sample rate.

  Clock Offset (ppm):
  The error of the sample clock, up to 10,000 either way. It is positive when the transmitter is fast.

  Radios:
  Adds the faults of such a pair of radios. The antennas at each end share their oscillator.

file_format: 1
