# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_antenna_channel
label: Antenna Channel
category: '[Coded Modulation]/Channel'
flags: [python]

parameters:
- {default: samp_rate, dtype: real, id: sample_rate, label: Sample Rate}
- {default: '2', dtype: int, id: tx_antennas, label: Transmit Antennas}
- {default: '1', dtype: int, id: rx_antennas, label: Receive Antennas}
- {default: '1', dtype: int, hide: part, id: seed, label: Seed}
- {default: '20', dtype: real, id: cn_db, label: C/N (dB)}
- {default: samp_rate / 2, dtype: real, hide: part, id: bandwidth_hz, label: Bandwidth (Hz)}
- {default: '0.0625', dtype: real, hide: part, id: signal_power, label: Signal Power}
- {default: rayleigh, dtype: string, id: fading, label: Fading, options: [none, rayleigh, tu6]}
- {default: '10', dtype: real, id: doppler_hz, label: Doppler (Hz)}
- {default: '0', dtype: real, id: frequency_offset_hz, label: Carrier Offset (Hz)}
- {default: '0', dtype: real, id: clock_offset_ppm, label: Clock Offset (ppm)}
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
  The Radio Channel between several antennas. Each output is the sum of all inputs, through paths that fade on their own, with noise of its own.

  Signal Power: that of the sum, against which C/N counts; 0 measures it.
  Radios: the faults of such a pair. The antennas at each end share their oscillator.

file_format: 1
