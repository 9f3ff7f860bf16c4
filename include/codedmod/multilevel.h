// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * A multilevel code on a set-partitioned constellation of mean power 1.
 *
 * Level i carries the bit that chooses the i-th split of the constellation, and has a code of its
 * own. The decoder takes the levels in turn, and detects each inside the subsets that the corrected
 * levels below have chosen. docs/multilevel.md has the kinds of level and the error rates.
 *
 *     const cm_multilevel_config classic = {
 *         "qpsk", "3*rs(40,30) rs(120,110)", CM_ERASURES_RETRIES};
 */
typedef struct cm_multilevel cm_multilevel;

enum { CM_MULTILEVEL_MAX_POINTS = 1 << 20 };

/** What Reed-Solomon levels do with the symbols of which the inner code is least sure. */
typedef enum cm_erasure_mode {
    CM_ERASURES_NONE,      /**< nothing */
    CM_ERASURES_THRESHOLD, /**< erase those under `erasure_threshold` */
    CM_ERASURES_RETRIES, /**< if errors only leaves doubt, erase 2, 4, 6 … and keep the best word */
} cm_erasure_mode;

typedef struct cm_multilevel_config {
    const char
        *constellation; /**< bpsk, qpsk, 8psk, 16qam, 64qam, 256qam; or qpsk-gray … 256qam-gray */
    const char *levels; /**< level 1 first, such as "3*rs(40,30) rs(120,110)" */
    cm_erasure_mode erasures;
    /**
     * 0 to 10. A symbol is erased when its best two inner words differ by less than this times the
     * mean soft value of a bit. 0.03 suits both white noise and fading.
     */
    float erasure_threshold;
} cm_multilevel_config;

CM_API cm_status cm_multilevel_create(const cm_multilevel_config *config, cm_multilevel **codec,
                                      cm_error *error);
CM_API void cm_multilevel_destroy(cm_multilevel *codec);

CM_API size_t cm_multilevel_block_points(const cm_multilevel *codec);

/** The levels' data bits together, rounded down to whole bytes. */
CM_API size_t cm_multilevel_block_bytes(const cm_multilevel *codec);

/** Encodes one block. */
CM_API void cm_multilevel_encode(cm_multilevel *codec, const uint8_t *bytes, cm_complex *points);

/** The same as labels, which cm_multilevel_constellation() turns into points. Writes up to 7 too
 * many. */
CM_API void cm_multilevel_encode_labels(cm_multilevel *codec, const uint8_t *bytes,
                                        uint8_t *labels);
CM_API const cm_complex *cm_multilevel_constellation(const cm_multilevel *codec, size_t *count);

/**
 * Decodes one block, in bounded time, and always writes all its bytes.
 *
 * `weights` holds each point's signal-to-noise ratio, at any scale, or is NULL. QAM points must
 * have the encoder's scale. PSK points may have any, and a longer point counts for more, so y *
 * conj(h) needs no weights. A point that is zero, NaN or infinite counts as unknown.
 *
 * The verdict is the worst of the levels'. Only LDPC levels, and Reed-Solomon levels with about 40
 * check bits a word or more, can do better than CM_DOUBTFUL.
 */
CM_API cm_verdict cm_multilevel_decode(cm_multilevel *codec, const cm_complex *points,
                                       const float *weights, uint8_t *bytes);

/** Code bits, and how many of them the codes had to correct. */
typedef struct cm_raw_errors {
    uint64_t bits;
    uint64_t bits_corrected;
} cm_raw_errors;

/** Of the last decoded block; zeros if it failed. */
CM_API cm_raw_errors cm_multilevel_raw_errors(const cm_multilevel *codec);
