// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/convolutional.h>

enum { CM_KEEP_X = 1, CM_KEEP_Y = 2, CM_MAX_PUNCTURE_PERIOD = 7 };

typedef struct cm_puncturing {
    const char *code_rate;
    size_t period; /**< data bits; they become one more code bit than that */
    uint8_t keep[CM_MAX_PUNCTURE_PERIOD];
    size_t depth; /**< steps after which the decoder's paths have merged; a multiple of `period` */
} cm_puncturing;

cm_status cm_puncturing_find(const char *code_rate, const cm_puncturing **puncturing,
                             cm_error *error);

/** Starts a new stream. */
cm_status cm_convolutional_encoder_reset(cm_convolutional_encoder *encoder, const char *code_rate,
                                         cm_error *error);

/** X + 2 Y for the last seven data bits, the newest lowest. */
static inline unsigned cm_code_bits(unsigned bits)
{
    return (unsigned)(__builtin_parity(bits & 0x4F) | __builtin_parity(bits & 0x6D) << 1);
}
