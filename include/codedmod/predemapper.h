// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * Demap first, deinterleave afterwards: each cell becomes one short word before the deinterleavers,
 * and soft bits after them.
 *
 * Cells are QPSK, 16-QAM or 64-QAM of mean power 1 with the Gray labels of DVB-T and ISDB-T, and
 * `cell_bits` is 2, 4 or 6. A word holds, from its top bit down:
 *
 *     6 bits   the label of the nearest point; QPSK uses the top 2 and 16-QAM the top 4
 *     6 more   the offset from that point in I and in Q: a sign (1 is positive), and a magnitude of
 *              0 to 3 quarters of half the distance between points
 *     4 more   the weight: 0 for none, then steps of about 1.5 dB
 *
 * and `word_bits` is 6, 12 or 16; or 8 or 10, which keep only the top one or two bits of each
 * offset. Soft bits are as cm_viterbi takes them: positive for 1.
 */

#include <codedmod/core.h>

enum { CM_PREDEMAPPER_MAX_LENGTH = 1 << 20 };

typedef struct cm_predemapper cm_predemapper;

typedef struct cm_predemapper_config {
    const uint8_t *cell_bits; /**< for each place of a symbol; copied */
    size_t length;
    unsigned word_bits;
} cm_predemapper_config;

CM_API cm_status cm_predemapper_create(const cm_predemapper_config *config,
                                       cm_predemapper **predemapper, cm_error *error);
CM_API void cm_predemapper_destroy(cm_predemapper *predemapper);

/** Sets the modulations of a symbol that is no longer than the one at creation. */
CM_API cm_status cm_predemapper_reset(cm_predemapper *predemapper, const uint8_t *cell_bits,
                                      size_t length, cm_error *error);

/** Converts one symbol. `weights` holds each cell's signal-to-noise ratio, or is NULL if they are
 * equal. */
CM_API void cm_predemapper_run(const cm_predemapper *predemapper, const cm_complex *cells,
                               const float *weights, uint16_t *words);

typedef struct cm_bit_converter cm_bit_converter;

typedef struct cm_bit_converter_config {
    unsigned cell_bits;
    unsigned word_bits;
    /**
     * Makes soft values v of 3 bits, written as 16 * (2 v - 7), and ignores the weight: only the
     * bit that changes towards the offset is uncertain. Otherwise they are log-likelihood ratios.
     */
    bool three_bit;
} cm_bit_converter_config;

CM_API cm_status cm_bit_converter_create(const cm_bit_converter_config *config,
                                         cm_bit_converter **converter, cm_error *error);
CM_API void cm_bit_converter_destroy(cm_bit_converter *converter);

/** Writes cell_bits soft bits for each of `count` words. */
CM_API void cm_bit_converter_run(const cm_bit_converter *converter, const uint16_t *words,
                                 size_t count, int8_t *soft);

/** Soft bits straight from cells and weights: what the words are measured against. */
CM_API void cm_soft_demap(unsigned cell_bits, const cm_complex *cells, const float *weights,
                          size_t count, int8_t *soft);
