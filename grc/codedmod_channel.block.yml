# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_channel
label: Radio Channel
category: '[Coded Modulation]/Channel'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: cn_db, label: C/N (dB), dtype: real, default: '20'}
- {id: bandwidth_hz, label: Bandwidth (Hz), dtype: real, default: samp_rate * 900 / 1024, hide: part}
- {id: signal_power, label: Signal Power, dtype: real, default: '0', hide: part}
- {id: backoff_db, label: Back-off (dB), dtype: raw, default: None, hide: part}
- id: smoothness
  label: Smoothness
  dtype: real
  default: '3'
  hide: ${ 'all' if backoff_db is None else 'part' }
- {id: echoes, label: Echoes, dtype: raw, default: '[]'}
- id: fading
  label: Fading
  dtype: enum
  options: [none, rayleigh, tu6]
  option_labels: [None, Rayleigh, Typical urban]
- id: doppler_hz
  label: Doppler (Hz)
  dtype: real
  default: '0'
  hide: ${ 'all' if fading == 'none' else 'none' }
- {id: frequency_offset_hz, label: Carrier Offset (Hz), dtype: real, default: '0'}
- {id: clock_offset_ppm, label: Clock Offset (ppm), dtype: real, default: '0'}
- {id: delay_samples, label: Delay (samples), dtype: real, default: '0', hide: part}
- {id: gain_db, label: Gain (dB), dtype: real, default: '0', hide: part}
- {id: dc, label: DC, dtype: complex, default: '0', hide: part}
- {id: invert, label: Invert Spectrum, dtype: bool, default: 'False', hide: part}
- {id: seed, label: Seed, dtype: int, default: '1', hide: part}
- id: radios
  label: Radios
  dtype: enum
  options: [ideal, lab, cheap]
  option_labels: [Ideal, Lab (USRPs), Cheap (HackRF and dongle)]
- {id: tones, label: Tones, dtype: raw, default: '[]', hide: part}
- {id: pulses, label: Pulses, dtype: raw, default: None, hide: part}
- {id: neighbour, label: Neighbour, dtype: raw, default: None, hide: part}
- {id: tx_image_db, label: 'TX Image (dB)', dtype: raw, default: None, hide: part, category: Faults}
- {id: leak_db, label: 'Carrier Leak (dB)', dtype: raw, default: None, hide: part, category: Faults}
- {id: phase_noise, label: 'Phase Noise (degrees, Hz)', dtype: raw, default: None, hide: part, category: Faults}
- {id: linewidth_hz, label: 'Linewidth (Hz)', dtype: raw, default: None, hide: part, category: Faults}
- {id: drift_hz_per_s, label: 'Drift (Hz/s)', dtype: raw, default: None, hide: part, category: Faults}
- {id: carrier_steps, label: 'Carrier Steps (Hz, per s)', dtype: raw, default: None, hide: part, category: Faults}
- {id: rx_image_db, label: 'RX Image (dB)', dtype: raw, default: None, hide: part, category: Faults}
- {id: spur_db, label: 'Spur (dB)', dtype: raw, default: None, hide: part, category: Faults}
- {id: converter, label: 'Converter (bits, steps)', dtype: raw, default: None, hide: part, category: Faults}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ cn_db >= -100 }
- ${ bandwidth_hz == 0 or 1e-6 <= bandwidth_hz / sample_rate <= 1 }
- ${ 0 <= signal_power <= 1e24 }
- ${ backoff_db is None or -20 <= backoff_db <= 60 }
- ${ 0.5 <= smoothness <= 100 }
- ${ all(len(echo) in (2, 3) for echo in echoes) }
- ${ all(len(tone) == 2 for tone in tones) }
- ${ pulses is None or len(pulses) == 3 }
- ${ neighbour is None or len(neighbour) in (2, 3) }
- ${ all(pair is None or len(pair) == 2 for pair in (phase_noise, carrier_steps, converter)) }
- ${ all(level is None or level <= 0 for level in (tx_image_db, leak_db, rx_image_db, spur_db)) }
- ${ 0 <= doppler_hz <= 0.02 * sample_rate }
- ${ abs(frequency_offset_hz) <= sample_rate / 2 }
- ${ abs(clock_offset_ppm) <= 10000 }
- ${ 0 <= delay_samples <= 65536 }
- ${ abs(gain_db) <= 200 }
- ${ seed >= 0 }

templates:
  imports: from gnuradio import codedmod
  make: |-
    codedmod.channel(
        ${sample_rate}, cn_db=${cn_db}, bandwidth_hz=${bandwidth_hz},
        signal_power=${signal_power}, echoes=${echoes}, fading='${fading}',
        doppler_hz=${doppler_hz}, frequency_offset_hz=${frequency_offset_hz},
        clock_offset_ppm=${clock_offset_ppm}, delay_samples=${delay_samples},
        gain_db=${gain_db}, dc=${dc}, invert=${invert}, backoff_db=${backoff_db},
        smoothness=${smoothness}, seed=${seed}, radios='${radios}', tones=${tones},
        pulses=${pulses}, neighbour=${neighbour}, tx_image_db=${tx_image_db},
        leak_db=${leak_db}, phase_noise=${phase_noise}, linewidth_hz=${linewidth_hz},
        drift_hz_per_s=${drift_hz_per_s}, carrier_steps=${carrier_steps},
        rx_image_db=${rx_image_db}, spur_db=${spur_db}, converter=${converter})
  callbacks:
  - set_sample_rate(${sample_rate})
  - set_cn_db(${cn_db})
  - set_bandwidth_hz(${bandwidth_hz})
  - set_signal_power(${signal_power})
  - set_echoes(${echoes})
  - set_doppler_hz(${doppler_hz})
  - set_frequency_offset_hz(${frequency_offset_hz})
  - set_clock_offset_ppm(${clock_offset_ppm})
  - set_delay_samples(${delay_samples})
  - set_gain_db(${gain_db})
  - set_dc(${dc})
  - set_invert(${invert})
  - set_backoff_db(${backoff_db})
  - set_smoothness(${smoothness})
  - set_faults(tones=${tones}, pulses=${pulses}, neighbour=${neighbour})
  - set_faults(tx_image_db=${tx_image_db})
  - set_faults(leak_db=${leak_db})
  - set_faults(phase_noise=${phase_noise})
  - set_faults(linewidth_hz=${linewidth_hz})
  - set_faults(drift_hz_per_s=${drift_hz_per_s})
  - set_faults(carrier_steps=${carrier_steps})
  - set_faults(rx_image_db=${rx_image_db})
  - set_faults(spur_db=${spur_db})
  - set_faults(converter=${converter})

documentation: |-
  Simulates, in this order: clock offset, amplifier, paths, inversion, carrier offset, noise, DC and gain.
  All numbers but the seed can follow sliders. Tags are dropped.

  C/N: mean signal power over the noise power in the bandwidth.
  Bandwidth: what the signal occupies; the default suits the OFDM link. With the symbol rate here, C/N is Es/N0.
  Signal Power: 0 measures it as the signal passes.
  Back-off: the amplifier's saturated power over the signal power, or None for no amplifier. C/N refers to the power before it.
  Smoothness: of Rapp's model; 2 to 3 is usual for transistors, and 100 is nearly a hard limit.
  Echoes: a list of (microseconds, dB) or (microseconds, dB, degrees), such as [(20, -3)]. The paths together leave the mean power as it is.
  Fading: every path fades on its own. Typical urban has the six paths of COST 207.
  Clock Offset: positive when the transmitter is fast.
  Radios: adds the images, carrier leak, phase noise, drift, spur and converter of such a pair.
  Tones: a list of (Hz, dB), such as [(200e3, 10)]. Levels count against the signal.
  Pulses: (microseconds, dB, pulses a second), such as (10, 20, 500).
  Neighbour: (Hz, dB) of a station as wide as the signal, or (Hz, dB, width in Hz).
  Faults tab: each entry replaces one fault of the radios, and None leaves it. Phase Noise is its RMS value and its corner, such as (1.5, 10e3). Converter is its bits and the signal's RMS level, such as (8, 25).

file_format: 1
