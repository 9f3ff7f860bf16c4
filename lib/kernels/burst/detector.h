// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "burst/head.h"

enum {
    DETECTOR_BLOCK = 16, /**< samples */
    DETECTOR_SEGMENT = 2 * BURST_SEGMENT_SYMBOLS,
    DETECTOR_HISTORY = 128, /**< blocks */
    DETECTOR_RIVALS = 10, /**< blocks on each side; a false peak lies a segment from the true one */
};

typedef struct cm_block_sums {
    cm_complex sum;
    cm_complex product; /**< with the conjugate of the segment before */
    float energy;
} cm_block_sums;

/**
 * Finds the preamble by its segments A, A, -A, through any echoes and carrier offset. The two
 * correlations between them are subtracted, which a tone cancels in. It starts zeroed.
 */
typedef struct cm_preamble_detector {
    cm_block_sums blocks[DETECTOR_SEGMENT / DETECTOR_BLOCK]; /**< the last segment's, as a ring */
    cm_block_sums segments[DETECTOR_HISTORY]; /**< that end with each block; about their means */
    cm_complex match[DETECTOR_HISTORY];       /**< of the preamble that ends with each block */
    float score[DETECTOR_HISTORY];            /**< its power over the most that it could be */
} cm_preamble_detector;

/** Takes block `number`, and reads a segment before it. */
void cm_detector_add(cm_preamble_detector *detector, int64_t number, const cm_complex *samples);

/**
 * Whether a preamble ends with block `number`, and at which of some antennas it is clearest. The
 * rivals after that block must have been added.
 */
bool cm_detector_test(const cm_preamble_detector *detectors, int antennas, int64_t number,
                      int *best);

/** The carrier's turn in a sample, in radians, up to multiples of a turn in a segment. */
double cm_detector_offset(const cm_preamble_detector *detector, int64_t number);
