# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_file_writer
label: Recording Writer
category: '[Coded Modulation]/Files'
flags: [python]

parameters:
- {id: path, label: File, dtype: file_save}
- id: datatype
  label: Format
  dtype: enum
  options: [cf32_le, ci16_le, ci8]
  option_labels: [cf32, cs16, cs8]

inputs:
- {domain: stream, dtype: complex}

asserts:
- ${ len(path) > 0 }

templates:
  imports: |-
    import os
    from gnuradio import codedmod
  make: |-
    codedmod.file_writer(os.open(${path}, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666), '${datatype}')

documentation: |-
  Writes samples without a header to a file or a named pipe. For integers, 1 is full scale and more is clipped.

  File:
  The name of a file or of a named pipe.

  Format:
  How a sample is stored: as two 32-bit floats, or as two integers of 16 or 8 bits.

file_format: 1
