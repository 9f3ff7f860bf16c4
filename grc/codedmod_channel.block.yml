# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_channel
label: Radio Channel
category: '[Coded Modulation]/Channel'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: cn_db, label: C/N (dB), dtype: real, default: '20'}
- id: bandwidth_hz
  label: Bandwidth (Hz)
  dtype: real
  default: samp_rate * 900 / 1024
  hide: part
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
- {id: tx_image_db, label: TX Image (dB), category: Faults, dtype: raw, default: None, hide: part}
- {id: leak_db, label: Carrier Leak (dB), category: Faults, dtype: raw, default: None, hide: part}
- id: phase_noise
  label: Phase Noise (degrees, Hz)
  category: Faults
  dtype: raw
  default: None
  hide: part
- {id: linewidth_hz, label: Linewidth (Hz), category: Faults, dtype: raw, default: None, hide: part}
- {id: drift_hz_per_s, label: Drift (Hz/s), category: Faults, dtype: raw, default: None, hide: part}
- id: carrier_steps
  label: Carrier Steps (Hz, per s)
  category: Faults
  dtype: raw
  default: None
  hide: part
- {id: rx_image_db, label: RX Image (dB), category: Faults, dtype: raw, default: None, hide: part}
- {id: spur_db, label: Spur (dB), category: Faults, dtype: raw, default: None, hide: part}
- id: converter
  label: Converter (bits, steps)
  category: Faults
  dtype: raw
  default: None
  hide: part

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
  Simulates a radio channel. The effects apply in this order: clock offset, amplifier, paths, inversion, carrier offset, noise, DC and gain.

  All numbers but the seed can be changed while it runs. Tags are dropped.

  Sample Rate:
  The rate of the samples, which turns hertz and microseconds into samples.

  C/N (dB):
  The mean power of the signal over that of the noise inside the bandwidth.

  Bandwidth (Hz):
  The width that the signal occupies, in which C/N counts. 0 is the whole sample rate. For a single carrier give the symbol rate, and C/N is then Es/N0.

  Signal Power:
  The mean power of the input. With 0 it is measured as the signal passes. Our transmitters send 0.0625.

  Back-off (dB):
  The amplifier's saturated power over the mean power of the signal, or None for no amplifier. C/N refers to the power before the amplifier.

  Smoothness:
  How sharply the amplifier saturates, in Rapp's model. 2 to 3 is usual for transistors, and 100 is nearly a hard limit.

  Echoes:
  A list of (microseconds, dB) or (microseconds, dB, degrees) against the main path, such as [(20, -3)]. The paths together leave the mean power as it is.

  Fading:
  With "rayleigh", every path fades on its own. "tu6" does the same on the six paths of COST 207's typical urban profile.

  Doppler (Hz):
  The largest Doppler shift of the fading, up to 2% of the sample rate.

  Carrier Offset (Hz):
  Shifts the signal in frequency, by up to half the sample rate.

  Clock Offset (ppm):
  The error of the sample clock, up to 10,000 either way. It is positive when the transmitter is fast.

  Delay (samples):
  Delays the signal by up to 65,536 samples. Fractions are allowed.

  Gain (dB):
  Amplifies signal, noise and DC alike.

  DC:
  A complex constant that is added to the samples.

  Invert Spectrum:
  Mirrors the spectrum, as swapping I and Q does.

  Seed:
  The same seed gives the same noise and fading.

  Radios:
  Adds the faults of such a pair of radios: images, carrier leak, phase noise, drift, a spur and a coarse converter. The faults below replace single ones, and None leaves each as the pair has it. Levels count against the signal.

  Tones:
  Steady tones, as a list of (Hz, dB), such as [(200e3, 10)].

  Pulses:
  Pulses of noise, as (microseconds, dB, pulses a second), such as (10, 20, 500).

  Neighbour:
  Another station: (Hz, dB) if it is as wide as the signal, or else (Hz, dB, width in Hz).

  TX Image (dB):
  The mirror image from the transmitter's I/Q imbalance. -math.inf is none.

  Carrier Leak (dB):
  The transmitter's own oscillator, which is there between bursts too.

  Phase Noise (degrees, Hz):
  Its RMS value and its corner frequency, such as (1.5, 10e3).

  Linewidth (Hz):
  The width of the carrier due to a random walk of its phase.

  Drift (Hz/s):
  The drift of the carrier, which turns back after each minute.

  Carrier Steps (Hz, per s):
  The size and the rate of jumps of the carrier, up and down in turn.

  RX Image (dB):
  The mirror image from the receiver's I/Q imbalance.

  Spur (dB):
  A tone at a place in the band that the seed picks.

  Converter (bits, steps):
  The bits of the receiver's converter, and the signal's RMS level in its steps, such as (8, 25).

file_format: 1
