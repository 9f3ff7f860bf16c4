// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * Reed-Solomon code over GF(2^q), shortened to any length.
 *
 * A word is n bytes of one symbol each: k of data, then n - k checks. Its first symbol is the
 * highest coefficient. Bits above the low q of a byte are ignored and left as they are.
 *
 *     const cm_rs_config dvb = {.length = 204, .data_length = 188};
 */
typedef struct cm_rs cm_rs;

typedef struct cm_rs_config {
    int length;           /**< n, below 2^q */
    int data_length;      /**< k, 1 to n - 1 */
    int symbol_bits;      /**< q, 2 to 8; 0 means 8 */
    int field_polynomial; /**< primitive; 0 means 0x7, 0xB, 0x13, 0x25, 0x43, 0x89 or 0x11D */
    int first_root;       /**< the generator's roots are alpha^first_root and the next n - k - 1 */
} cm_rs_config;

CM_API cm_status cm_rs_create(const cm_rs_config *config, cm_rs **rs, cm_error *error);
CM_API void cm_rs_destroy(cm_rs *rs);

/** Turns k symbols into a word of n. `data` may be `word`. */
CM_API void cm_rs_encode(const cm_rs *rs, const uint8_t *data, uint8_t *word);

/**
 * Corrects `word` in place while 2 * errors + erasure_count <= n - k. `erasures` lists positions.
 *
 * Returns the number of symbols changed. Otherwise `word` is untouched, and the result is
 * CM_EDECODE, or CM_EINVAL for a position that is repeated or outside the word.
 */
CM_API int cm_rs_decode(const cm_rs *rs, uint8_t *word, const uint8_t *erasures,
                        size_t erasure_count);
