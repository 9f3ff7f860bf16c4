# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_ofdm_modulator
label: OFDM Modulator
category: '[Coded Modulation]/OFDM'
flags: [python]

parameters:
- {id: fft_size, label: FFT Size, dtype: int, default: '1024'}
- {id: carriers, label: Carriers, dtype: int, default: '900'}
- {id: prefix_samples, label: Prefix (samples), dtype: int, default: '256'}
- {id: empty_dc, label: Empty DC Bin, dtype: bool, default: 'True', hide: part}
- {id: taper_samples, label: Taper (samples), dtype: int, default: '32', hide: part}
- {id: rms, label: RMS Level, dtype: float, default: '0.25', hide: part}
- {id: clip_ratio, label: Clip Ratio, dtype: float, default: '0', hide: part}

inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ 8 <= fft_size <= 65536 }
- ${ 1 <= carriers <= fft_size - empty_dc }
- ${ 0 <= taper_samples <= prefix_samples <= fft_size }
- ${ 0 < rms <= 1 }
- ${ clip_ratio == 0 or 0.5 <= clip_ratio <= 10 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.ofdm_modulator(${fft_size}, ${carriers}, ${prefix_samples}, ${empty_dc},
    ${taper_samples}, ${rms}, ${clip_ratio})

documentation: |-
  Turns carriers, lowest frequency first, into samples, by an inverse FFT and a cyclic prefix. The defaults are those of the link.

  FFT Size:
  The samples in a symbol without its prefix, 8 to 65,536.

  Carriers:
  The number of carriers in a symbol.

  Prefix (samples):
  The length of the cyclic prefix. It must be longer than the echoes.

  Empty DC Bin:
  Whether the carriers skip the bin at 0 Hz, where radios have their DC.

  Taper (samples):
  Each symbol fades into the next over this many samples of the prefix, which narrows the spectrum.

  RMS Level:
  The level of the output, for carriers of mean power 1. Magnitudes never exceed 1.

  Clip Ratio:
  Unless it is 0, peaks above so many times the RMS level are cut, and the signal is raised to full scale. The MER is about 13 dB at 1.25, 24 dB at 2, and 36 dB at 2.5.

file_format: 1
