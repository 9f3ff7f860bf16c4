# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_front_end
label: Front End
category: '[Coded Modulation]/Radio'
flags: [python]

parameters:
- {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
- {id: bandwidth_hz, label: Bandwidth (Hz), dtype: real, default: '0', hide: part}

inputs:
- {domain: stream, dtype: complex}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {id: status, domain: message, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ bandwidth_hz == 0 or 0.1 <= bandwidth_hz / sample_rate <= 0.95 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.front_end(${sample_rate}, ${bandwidth_hz})

documentation: |-
  Cleans a radio's samples for any receiver. Our receivers have it inside. It cancels steady tones and DC, blanks pulses, and undoes I/Q imbalance. A clean signal passes unchanged, and tags stay on their samples.

  Put it right after the radio, before any shift in frequency. It cancels a steady carrier too, such as that of AM.

  Sample Rate:
  The rate of the input samples. It serves only to report frequencies in hertz.

  Bandwidth (Hz):
  Unless it is 0, neighbouring stations outside a band of this width are filtered out too.

  Output "status":
  A dictionary with image_db, tones_hz, tones_db, pulses_blanked, neighbour and bad_samples. Whatever arrives on the status input is passed on with it.

file_format: 1
