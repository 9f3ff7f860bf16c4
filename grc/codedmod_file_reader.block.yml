# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_file_reader
label: Recording Reader
category: '[Coded Modulation]/Files'
flags: [python]

parameters:
- {id: path, label: File, dtype: file_open}
- id: datatype
  label: Format
  dtype: enum
  options: [cf32_le, ci16_le, ci8, cu8]
  option_labels: [cf32, cs16, cs8, cu8]

outputs:
- {domain: stream, dtype: complex}

asserts:
- ${ len(path) > 0 }

templates:
  imports: |-
    import os
    from gnuradio import codedmod
  make: codedmod.file_reader(os.open(${path}, os.O_RDONLY), '${datatype}')

documentation: |-
  Reads samples without a header from a file or a named pipe, once. Integers are scaled to the range -1 to 1.

  File:
  The name of a file or of a named pipe.

  Format:
  How a sample is stored: as two 32-bit floats, or as two integers of 16 or 8 bits.

file_format: 1
