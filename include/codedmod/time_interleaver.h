// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * Delays each place of an OFDM symbol by its own number of symbols. With the complementary delays
 * it is the deinterleaver. Words are stored packed, at exactly `word_bits` each, and start as
 * zeros.
 */
typedef struct cm_time_interleaver cm_time_interleaver;

enum { CM_TIME_INTERLEAVER_MAX_LENGTH = 1 << 20, CM_TIME_INTERLEAVER_MAX_WORDS = 1 << 27 };

typedef struct cm_time_interleaver_config {
    const int32_t *delays; /**< in symbols, for each place; copied */
    size_t length;
    /** 1 to 16, in the low bits of uint16_t items; or 32 or 64, in items of that size. */
    unsigned word_bits;
} cm_time_interleaver_config;

CM_API cm_status cm_time_interleaver_create(const cm_time_interleaver_config *config,
                                            cm_time_interleaver **interleaver, cm_error *error);
CM_API void cm_time_interleaver_destroy(cm_time_interleaver *interleaver);

/** Empties it and sets new delays, whose number and sum must not exceed those at creation. */
CM_API cm_status cm_time_interleaver_reset(cm_time_interleaver *interleaver, const int32_t *delays,
                                           size_t length, cm_error *error);

/** The size of the stored words, with the present delays. */
CM_API size_t cm_time_interleaver_memory_bytes(const cm_time_interleaver *interleaver);

/** Takes one symbol and gives one. `out` may be `in`. */
CM_API void cm_time_interleaver_run(cm_time_interleaver *interleaver, const void *in, void *out);
