# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_ofdm_demodulator
label: OFDM Demodulator
category: '[Coded Modulation]/OFDM'
flags: [python]

parameters:
- {id: fft_size, label: FFT Size, dtype: int, default: '1024'}
- {id: carriers, label: Carriers, dtype: int, default: '900'}
- {id: prefix_samples, label: Prefix (samples), dtype: int, default: '256'}
- {id: empty_dc, label: Empty DC Bin, dtype: bool, default: 'True', hide: part}
- {id: rms, label: RMS Level, dtype: float, default: '0.25', hide: part}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ 8 <= fft_size <= 65536 }
- ${ 1 <= carriers <= fft_size - empty_dc }
- ${ 0 <= prefix_samples <= fft_size }
- ${ 0 < rms <= 1 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.ofdm_demodulator(${fft_size}, ${carriers}, ${prefix_samples}, ${empty_dc}, ${rms})

documentation: |-
  Undoes the OFDM Modulator: drops each symbol's prefix, and gives its carriers, lowest frequency first. The input must start with a symbol, since this block neither synchronises nor equalises.

  FFT Size:
  The samples in a symbol without its prefix, 8 to 65,536.

  Carriers:
  The number of carriers in a symbol.

  Prefix (samples):
  The length of the cyclic prefix. It must be longer than the echoes.

  Empty DC Bin:
  Whether the carriers skip the bin at 0 Hz, where radios have their DC.

  RMS Level:
  An input of this level gives carriers of mean power 1.

file_format: 1
