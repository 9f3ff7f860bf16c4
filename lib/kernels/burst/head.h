// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/burst.h>

enum {
    BURST_SEGMENT_SYMBOLS = 64,
    BURST_PREAMBLE_SYMBOLS = 3 * BURST_SEGMENT_SYMBOLS,
    BURST_HEADER_SYMBOLS = CM_BURST_HEAD_SYMBOLS - BURST_PREAMBLE_SYMBOLS,
};

/** Writes the preamble, which is real. */
void cm_burst_preamble(float *symbols);

/** The header is BPSK on the imaginary axis, so an inverted spectrum negates it. */
typedef struct cm_head_codec cm_head_codec;

/** NULL when memory ran out. */
cm_head_codec *cm_head_codec_create(void);
void cm_head_codec_destroy(cm_head_codec *codec);

/** Writes the CM_BURST_HEAD_SYMBOLS that one antenna sends. */
void cm_head_encode(cm_head_codec *codec, const cm_burst_header *header, unsigned antenna,
                    cm_complex *symbols);

/** Takes the header's equalised points. Fails with CM_EDECODE or CM_EFORMAT. */
cm_status cm_head_decode(cm_head_codec *codec, const cm_complex *points, bool inverted,
                         cm_burst_header *header, unsigned *antenna);
