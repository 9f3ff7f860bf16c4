# SPDX-License-Identifier: GPL-3.0-or-later
title: gr-codedmod
brief: Coded-modulation radio links, and their codes as blocks and FECAPI objects
tags: [ofdm, isdb-t, fec, ldpc, reed-solomon, viterbi, multilevel coding, qam, transmit diversity]
author:
- The gr-codedmod project
copyright_owner:
- The gr-codedmod project
license: GPL-3.0-or-later
version: 0.2.0
gr_supported_version: v3.10
description: |-
  An OFDM link with multilevel coding, an ISDB-T transmitter and receiver, a packet modem for severe
  echoes, stepped QAM for peak-limited amplifiers, and transmit diversity. Each has a transmitter and
  a receiver block, a block for every stage, and a command. The signal processing is a C library
  that needs no GNU Radio.
