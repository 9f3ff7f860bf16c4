# SPDX-License-Identifier: GPL-3.0-or-later
# What help() shows after a block's documentation from grc/: the arguments that only Python has,
# and the blocks that GNU Radio Companion lacks.

antenna_channel: |-
  settings:
  Any other argument of channel, by its name.

channel: |-
  radios_seed:
  Channels with the same one share their oscillator. With 0, seed is used.

  In Python, cn_db=None adds no noise.

diversity_detector: &diversity_stage |-
  In Python, the code and its number of transmit antennas come as one argument, as in code=diversity_code("8psk", 2).
diversity_encoder: *diversity_stage
diversity_mapper: *diversity_stage

file_reader: |-
  In Python, the datatype may also be "bytes", a format such as "cs16", or any SigMF datatype.

  descriptor:
  That of an open file or pipe. It is duplicated, so you may close yours.

  channels:
  How many are interleaved in the file. Each has an output.

  extents:
  The parts of the file to read, as a list of (offset, length) in bytes. Without any, all that is left.

  head:
  Bytes that come first, such as those that you have already taken from a pipe.

  repeat:
  Reads the extents again and again.

file_writer: |-
  In Python, the datatype may also be "bytes", or a format such as "cs16".

  descriptor:
  That of an open file or pipe. It is duplicated, so you may close yours.

  truncate:
  Empties the file just before the first write, and so never if nothing comes.

  dispensable:
  After an error the block drops its input, and the flowgraph goes on.

  live_rate:
  Unless it is 0, the items in a second. The block then keeps a pipe short and does not run ahead of the computer's clock.

frequency_interleaver: |-
  item_bytes:
  The size of an item, such as gr.sizeof_gr_complex.

isdbt_encoder: &isdbt_stage |-
  settings:
  In Python, mode, guard, partial and layers come as one argument, as in isdbt_settings(guard="1/4").
isdbt_framer: *isdbt_stage
isdbt_multiplexer: *isdbt_stage

isdbt_tx: |-
  settings:
  An isdbt_settings, in place of mode, guard, partial and layers.

link_packer: |-
  settings:
  In Python, all the above come as one argument, as in link_settings(profile="ldpc-16").

diversity_code: |-
  A checked code for the diversity stages.

  code:
  "qpsk", "8psk" or "16psk". Or a list of 2, 4 ... 256 words, each a list with a symbol for each antenna.

  antennas:
  2 to 4, for a code that is given by its name.

impairments: |-
  The inside of channel: all its effects but the clock offset. Use channel itself.

  settings:
  A dictionary in the kernel's units, which are samples and ratios of powers.

  seed:
  The same one gives the same noise and fading.

isdbt_receiver: |-
  The four receiving stages of ISDB-T in one block and one thread.

  Unlike isdbt_rx, it neither resamples nor selects a service. Its arguments oneseg, layer, word_bits, frequency_first and three_bit are those of isdbt_rx, and sample_rate is that of isdbt_synchronizer.

isdbt_settings: |-
  The checked settings of an ISDB-T signal, for the sending stages.

  isdbt_tx describes mode, guard, partial and layers.

isdbt_transmitter: |-
  The encoder, framer and modulator of ISDB-T in one block and one thread.

  It takes the output of isdbt_multiplexer. isdbt_tx describes settings, alarm and boost.

link_receiver: |-
  All the link's receiving stages in one block and one thread.

  link_rx wraps it, and describes sample_rate, antennas and profile.

link_settings: |-
  The checked settings of the link's transmitter, for link_packer and link_transmitter.

  The arguments are those of link_tx.

link_transmitter: |-
  All the link's sending stages in one block and one thread.

  link_tx wraps it. Its settings are a link_settings.

radio_feeder: |-
  The part of radio_sink that feeds the driver's block, times bursts, and waits for the last sample.

  Use radio_sink, which knows the arguments for each radio.

radio_tap: |-
  The part of radio_source that counts samples, notices a silent radio, and ends the stream.

  Use radio_source, which knows the arguments for each radio.
