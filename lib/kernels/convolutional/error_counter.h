// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/convolutional.h>

/** More soft bits than a Viterbi decoder holds. */
enum { CM_COUNTER_SOFT_BITS = 1 << 17 };

/** Counts the errors before a Viterbi decoder, from what goes in and what comes out. */
typedef struct cm_error_counter {
    cm_convolutional_encoder *encoder;
    uint64_t written; // soft bits
    uint64_t compared;
    uint64_t decoded; // bytes
    int8_t soft[CM_COUNTER_SOFT_BITS];
} cm_error_counter;

typedef struct cm_error_count {
    size_t bits;
    size_t half_errors; /**< two for a wrong bit, and one for a soft bit of zero */
} cm_error_count;

/** False when memory ran out. Either way, and on a zeroed struct, `_release` is safe. */
bool cm_error_counter_init(cm_error_counter *counter);
void cm_error_counter_release(cm_error_counter *counter);

/** `code_rate` must be valid. */
void cm_error_counter_reset(cm_error_counter *counter, const char *code_rate);

/** Takes the soft bits that the decoder has taken. */
void cm_error_counter_write(cm_error_counter *counter, const int8_t *soft, size_t count);

/** Takes the decoder's next bytes, and returns the errors in a sample of their code bits. */
cm_error_count cm_error_counter_compare(cm_error_counter *counter, const uint8_t *bytes,
                                        size_t count);
