// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * Systematic codes over Z4, Z8 and Z16 for errors of small Lee weight: a symbol that is off by e
 * counts as |e|. With a root a of a primitive polynomial over the ring, the symbol i places before
 * the end of a word has the parity-check column (a^i) in a single code, (a^i, a^3i) in a double
 * one, and (a^i, a^3i, a^5i) in a triple one.
 *
 * A word has a byte for each symbol, data first. Only the low bits of a byte count.
 */

#include <codedmod/core.h>

enum { CM_LEE_MAX_LENGTH = 255, CM_LEE_MAX_CHECKS = 24, CM_LEE_MAX_STRENGTH = 3 };

typedef struct cm_lee_config {
    int modulus;  /**< 4, 8 or 16 */
    int strength; /**< the Lee weight that is corrected: 1 to 3, or 0 for no checks */
    int length;   /**< from one more than the checks to CM_LEE_MAX_LENGTH */
} cm_lee_config;

/** Adding `step` to the symbol at `position` mends it. Over Z4, 2 stands for -2 as well. */
typedef struct cm_lee_correction {
    size_t position;
    int step;
} cm_lee_correction;

typedef struct cm_lee cm_lee;

CM_API cm_status cm_lee_config_check(const cm_lee_config *config, cm_error *error);

/** `strength` times 6 up to a length of 63, times 7 up to 127, and times 8 beyond. */
CM_API size_t cm_lee_checks(const cm_lee_config *config);

CM_API cm_status cm_lee_create(const cm_lee_config *config, cm_lee **lee, cm_error *error);
CM_API void cm_lee_destroy(cm_lee *lee);

/** Writes the checks at the end of `word`. A `length` below the code's own shortens the word. */
CM_API void cm_lee_encode(const cm_lee *lee, uint8_t *word, size_t length);

/** Returns the number of corrections written, each for a position of its own, or CM_EDECODE.
 * There are never more than the code's strength. */
CM_API int cm_lee_decode(const cm_lee *lee, const uint8_t *word, size_t length,
                         cm_lee_correction corrections[CM_LEE_MAX_STRENGTH]);
