// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/simd.h"
#include "predemap/word.h"

/** One of each for every place of a symbol. */
typedef struct cm_word_places {
    float *scale;        /**< from a cell to quarters of half the distance between points */
    float *weight_scale; /**< from a signal-to-noise ratio to a weight on the grid */
    uint8_t *limit;      /**< the outermost quarter that has a code of its own: 7, 15 or 31 */
} cm_word_places;

typedef struct cm_words_dsp {
    /** Writes the words of places `first` to `end`, less their `unused` low bits. `weights` may be
     * NULL. */
    void (*predemap)(const cm_word_places *places, const cm_complex *cells, const float *weights,
                     size_t first, size_t end, unsigned unused, uint16_t *words);
} cm_words_dsp;

void cm_words_dsp_init(cm_words_dsp *dsp, cm_simd simd);
void cm_words_dsp_init_avx2(cm_words_dsp *dsp);
void cm_words_dsp_init_neon(cm_words_dsp *dsp);

void cm_predemap_c(const cm_word_places *places, const cm_complex *cells, const float *weights,
                   size_t first, size_t end, unsigned unused, uint16_t *words);

/*
 * An axis is coded by its sign and its quarter, which counts outwards from 0 up to the limit.
 * Entry limit / 8 + quarter / 8 gives the spread label of a positive point, and entry quarter % 8
 * its offset. A negative point differs in the top bit of each.
 */
static const uint8_t WORD_LABELS[16] = {0, 8, 0, 8, 10, 2, 0};
static const uint8_t WORD_OFFSETS[16] = {3, 2, 1, 0, 4, 5, 6, 7};
enum { WORD_LABEL_SIGN = 32, WORD_OFFSET_SIGN = 4 };
static const float WORD_LEAST_WEIGHT = 0x1p-5f, WORD_MOST_WEIGHT = 0x1.Fp2f;
