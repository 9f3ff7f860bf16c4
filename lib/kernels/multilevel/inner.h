// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * The inner code of a concatenated level: each symbol's q bits, lowest first, and a bit that makes
 * their parity odd. With even parity, a constant input such as a strong tone would be a codeword.
 */

#include "multilevel/level.h"

enum { CM_INNER_MAX_SYMBOLS = 256, CM_INNER_MAX_BITS = 9 };

typedef struct cm_inner {
    int symbol_bits;
    int symbols;
    uint16_t word_of[256];
    /** From cm_inner_weigh(): |soft| as [bit][symbol], and its mean. */
    float strength[CM_INNER_MAX_BITS][CM_INNER_MAX_SYMBOLS];
    float mean_strength;
    /** From cm_inner_weigh(): the signs of each symbol's soft values. */
    uint16_t signs[CM_INNER_MAX_SYMBOLS];
} cm_inner;

void cm_inner_init(cm_inner *inner, int symbol_bits, int symbols);

/** Appends the bits of a word. */
void cm_inner_encode(const cm_inner *inner, const uint8_t *symbols, const cm_level_word *word);

/** Wagner's rule: where parity fails, flips the weakest bit. Writes up to 5 symbols too many. */
void cm_inner_decode(const cm_inner *inner, const cm_level_word *word, uint8_t *symbols);

/** Turns the bits of one symbol into those of symbol ^ change. */
void cm_inner_amend(const cm_inner *inner, const cm_level_word *word, int position, uint8_t change);

/** Takes a closer look at a word's soft values, for the three functions below. */
void cm_inner_weigh(cm_inner *inner, const float *soft);

/**
 * Lists the `count` least reliable symbols, worst first, and their margins: by how much the best
 * inner word beats the second best.
 */
void cm_inner_rank(const cm_inner *inner, int count, uint8_t *positions, float *margins);

/** The soft distance to `symbol` at `position`: the sum of |soft| over the bits that disagree. */
float cm_inner_distance(const cm_inner *inner, int position, uint8_t symbol);

/**
 * An upper bound on log2 of how many sequences of symbols lie within a soft distance. It stops
 * tightening the bound once that is under `enough`.
 */
float cm_inner_rivals_log2(const cm_inner *inner, double distance, float enough);
