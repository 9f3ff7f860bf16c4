# SPDX-License-Identifier: GPL-3.0-or-later
id: codedmod_link_deframer
label: Link Deframer
category: '[Coded Modulation]/OFDM Link/Stages'
flags: [python]

inputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {domain: message, id: status, optional: true}
- {domain: message, id: points, optional: true}
- {domain: message, id: channel, optional: true}

templates:
  imports: from gnuradio import codedmod
  make: codedmod.link_deframer()

documentation: |-
  The carriers of link frames to payload points, each scaled by its carrier's strength. The service
  data goes into a "link_frame" tag on the first point.

  status: C/N and clock offset, added to whatever arrives on the status input.
  points, channel: PDUs for the Qt sinks.

file_format: 1
