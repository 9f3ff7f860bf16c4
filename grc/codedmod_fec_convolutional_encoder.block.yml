# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_codedmod_fec_convolutional_encoder
label: Convolutional Encoder Definition
category: '[Coded Modulation]/FECAPI'
flags: [show_id, python]

parameters:
- {id: frame_bits, label: Frame Bits, dtype: int, default: '2048'}
- {id: polynomials, label: Polynomials, dtype: int_vector, default: '[79, 109]'}
- id: mode
  label: Frame Ending
  dtype: raw
  default: fec.CC_STREAMING
  options: [fec.CC_STREAMING, fec.CC_TERMINATED, fec.CC_TAILBITING, fec.CC_TRUNCATED]
  option_labels: [Streaming, Terminated, Tailbiting, Truncated]
- {id: padded, label: Byte Padding, dtype: bool, default: 'False', hide: part}
- {id: copies, label: Parallel Copies, dtype: int, default: '1', hide: part}

value: ${ codedmod.fec_convolutional_encoder(frame_bits, polynomials, mode, padded) }

asserts:
- ${ 1 <= frame_bits <= 2**24 }
- ${ sorted(map(abs, polynomials)) == [79, 109] }
- ${ copies >= 1 }

templates:
  imports: from gnuradio import codedmod, fec
  var_make: |-
    % if str(copies) == '1':
    self.${id} = ${id} = codedmod.fec_convolutional_encoder(${frame_bits}, ${polynomials}, ${mode}, ${padded})
    % else:
    self.${id} = ${id} = [codedmod.fec_convolutional_encoder(${frame_bits}, ${polynomials}, ${mode}, ${padded}) for _ in range(${copies})]
    % endif

documentation: |-
  An object for gr-fec's encoder blocks. Its code is that of the CC Encoder Definition with K = 7, rate 1/2 and start state 0.

  Frame Bits:
  The data bits in a frame.

  Polynomials:
  79 and 109, which are the standards' 171 and 133 (octal), in either order. A minus sign inverts that output, as in CCSDS's [79, -109].

  Frame Ending:
  Streaming does not work in the tagged and async blocks, and Tailbiting suits them best. As with gr-fec's own code, the tagged decoder gives a Terminated frame's tail as six more bits, and packed PDUs lose the end of that tail.

  Byte Padding:
  Fills a terminated frame's tail up to 16 bits.

  Parallel Copies:
  More than 1 makes a list, for the threads of gr-fec's extended blocks. Each gr-fec block needs an object of its own.

file_format: 1
