// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

#include "core/fold.h"

enum { BCH_ERRORS = 8, BCH_CHECK_BYTES = 15, BCH_MAX_BYTES = 4095 };

/**
 * The BCH code over GF(2^15), x^15 + x + 1, that corrects eight bits, shortened to any number of
 * bytes. Bits go lowest first. The checks are inverted, so that a word of zeros is none of its
 * words.
 */
typedef struct cm_bch {
    uint64_t remainders[4][256][2]; /**< of a byte, and then 0 to 3 bytes of zeros */
    cm_folder folder;
} cm_bch;

void cm_bch_init(cm_bch *bch);

/** Writes the last BCH_CHECK_BYTES of the word. */
void cm_bch_encode(const cm_bch *bch, uint8_t *word, size_t bytes);

bool cm_bch_is_word(const cm_bch *bch, const uint8_t *word, size_t bytes);

/** Returns the number of bits corrected, or CM_EDECODE with the word untouched. */
int cm_bch_decode(const cm_bch *bch, uint8_t *word, size_t bytes);
