# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_diversity_demodulator
label: Diversity Demodulator
category: '[Coded Modulation]/Transmit Diversity/Stages'
flags: [python]

parameters:
- {id: antennas, label: Receive Antennas, dtype: int, default: '1'}
- {id: code, label: Own Code, dtype: raw, default: None, hide: part}

inputs:
- {domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {id: status, domain: message, optional: true}
outputs:
- {domain: stream, dtype: byte}
- {id: status, domain: message, optional: true}
- {id: points, domain: message, optional: true}
- {id: channel, domain: message, optional: true}

asserts:
- ${ 1 <= antennas <= 4 }

templates:
  imports: from gnuradio import codedmod
  make: codedmod.diversity_demodulator(${antennas}, ${code} and codedmod.diversity.as_code(${code}))

documentation: |-
  Turns the Burst Synchroniser's samples into payloads for the Burst Unpacker. It follows the timing and each path's gain, and decides by maximum likelihood.

  Receive Antennas:
  The number of inputs, 1 to 4. They must share their clock and their oscillator.

  Own Code:
  None, unless the transmitter has its own list of words: then the same list.

  Output "status":
  A dictionary with the MER, the clock offset and the error rate before decoding. Whatever arrives on the status input is passed on with it.

  Outputs "points" and "channel":
  PDUs with the equalised points and with the channel's response, for the Receiver View or the Qt sinks.

file_format: 1
