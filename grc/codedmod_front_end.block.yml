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
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}

asserts:
- ${ 1 <= sample_rate <= 1e12 }
- ${ bandwidth_hz == 0 or 0.1 <= bandwidth_hz / sample_rate <= 0.95 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.front_end(${sample_rate}, ${bandwidth_hz})

documentation: |-
  Cleans a radio's samples for any receiver; ours have it inside. It cancels steady tones and DC, blanks pulses, and undoes I/Q imbalance. A clean signal passes unchanged, and tags stay on their samples.

  Put it right after the radio, before any shift in frequency. It takes a steady carrier, such as that of AM, for a tone.

  Sample Rate: only turns frequencies into hertz.
  Bandwidth: if it is not 0, neighbours outside so wide a band are rejected too.
  Status: image_db, tones_hz, tones_db, pulses_blanked, neighbour, bad_samples.

file_format: 1
