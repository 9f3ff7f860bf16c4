// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* The steps of cm_rs_decode(), for decoders that try several sets of erasures on one word. */

#include <codedmod/rs.h>

#include "rs/field.h"

enum { CM_RS_ROOM = 256 }; /**< holds any word, in whole groups of columns */

/** Position i of a word has the locator X = alpha^(length - 1 - i). */
struct cm_rs {
    cm_gf field;
    cm_gf_dsp dsp;
    int length;
    int checks;
    int first_root;
    cm_gf_matrix to_checks;    /**< [data position][check] */
    cm_gf_matrix to_syndromes; /**< [position][j] = X^(first_root + j) */
    cm_gf_matrix to_values;    /**< [j][position] = X^-j: evaluates a polynomial at every 1 / X */
};

/** What turns a received word into a codeword: word[positions[i]] ^= values[i]. */
typedef struct cm_rs_errata {
    int count;
    uint8_t positions[CM_RS_ROOM];
    uint8_t values[CM_RS_ROOM]; /**< never zero */
} cm_rs_errata;

/** Returns whether any is not zero, so that `word` is no codeword. */
bool cm_rs_syndromes(const cm_rs *rs, const uint8_t *word, uint8_t syndromes[CM_RS_ROOM]);

/** False if no codeword is in reach. The erasures are distinct, and at most `rs->checks`. */
bool cm_rs_solve(const cm_rs *rs, const uint8_t *syndromes, const uint8_t *erasures,
                 int erasure_count, cm_rs_errata *errata);
