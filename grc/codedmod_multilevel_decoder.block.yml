# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_multilevel_decoder
label: Multilevel Decoder
category: '[Coded Modulation]/Coding'
flags: [python]

parameters:
- id: constellation
  label: Constellation
  dtype: enum
  default: qpsk
  options: [bpsk, qpsk, 8psk, 16qam, 64qam, 256qam, qpsk-gray, 16qam-gray, 64qam-gray, 256qam-gray]
  option_labels: [BPSK, QPSK, 8-PSK, 16-QAM, 64-QAM, 256-QAM, QPSK (Gray), 16-QAM (Gray), 64-QAM (Gray), 256-QAM (Gray)]
  option_attributes: {bits: [1, 2, 3, 4, 6, 8, 2, 4, 6, 8]}
- {id: levels, label: Levels, dtype: string, default: '"3*rs(40,30) rs(120,110)"'}
- id: erasures
  label: Erasures
  dtype: enum
  options: [retries, threshold, none]
  option_labels: [Retries, By threshold, None]
- id: erasure_threshold
  label: Erasure Threshold
  dtype: real
  default: '0.03'
  hide: ${ 'none' if erasures == 'threshold' else 'all' }

inputs:
- {label: in, domain: stream, dtype: complex}
- {label: weight, domain: stream, dtype: float, optional: true}
outputs:
- {domain: stream, dtype: byte}

asserts:
- ${ int(constellation.bits) == sum(word.lstrip('0123456789*')[:1].isalpha()
  for word in levels.split() if not word.lower().startswith('0x')) }
- ${ 0 <= erasure_threshold <= 10 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.multilevel_decoder("${constellation}", ${levels}, "${erasures}",
    ${erasure_threshold})

documentation: |-
  Decodes the Multilevel Encoder's points, level by level. The stream must start on a block. QAM must have the encoder's scale, and PSK may have any.

  The first byte of a block that is not clean gets the tag "verdict": 1 corrected, 2 doubtful, 3 failed.

  Constellation:
  The plain ones are set-partitioned. Those with Gray labels suit channels that fade.

  Levels:
  The same codes as in the Multilevel Encoder, such as "3*rs(40,30) rs(120,110)".

  Erasures:
  What Reed-Solomon levels do with unreliable symbols. "retries" erases more and more of them until the word decodes, and works in the most noise.

  Erasure Threshold:
  With "threshold", a symbol is erased when its two best readings differ by less than this times the mean soft value of a bit.

  Input "weight":
  Optional: each point's signal-to-noise ratio, at any scale.

file_format: 1
