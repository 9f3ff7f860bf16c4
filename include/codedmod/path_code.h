// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * QAM with an optional 8-state trellis code, sent in terminated runs, and the decoder that keeps M
 * paths with a decision feedback each. docs/formats/packet.md has labels and bit order.
 *
 * A run is its main points, two points of code termination if it is coded, and L points of path
 * termination from a small constellation. All of them carry data.
 */

#include <codedmod/core.h>

enum {
    CM_PATH_MAX_RUN_BYTES = 4096,
    CM_PATH_MAX_TERMINATION_POINTS = 32,
    CM_PATH_MAX_PATHS = 64,
    CM_PATH_MAX_TAPS = 32,
    CM_PATH_MAX_DEPTH = 8192,
};

typedef struct cm_path_config {
    /** Uncoded: "16qam" or "64qam". Coded: "32cross", "64qam" or "128cross". Mean power is 1. */
    const char *constellation;
    bool coded;
    int termination_points; /**< L: 0 to 32, usually 3 */
} cm_path_config;

/**
 * The fewest points that hold `bytes`, with both terminations; spare bits are zeros. Returns 0 for
 * a bad `config`, or unless `bytes` is 1 to CM_PATH_MAX_RUN_BYTES.
 */
CM_API size_t cm_path_run_points(const cm_path_config *config, size_t bytes);

typedef struct cm_path_encoder cm_path_encoder;

CM_API cm_status cm_path_encoder_create(const cm_path_config *config, cm_path_encoder **encoder,
                                        cm_error *error);
CM_API void cm_path_encoder_destroy(cm_path_encoder *encoder);

/** Writes one run, from state 0, and returns its cm_path_run_points(). */
CM_API size_t cm_path_encode(const cm_path_encoder *encoder, const uint8_t *bytes, size_t count,
                             cm_complex *points);

typedef struct cm_path_decoder_config {
    cm_path_config code;
    int paths; /**< M: 1 to 64, or 0 for 16 if coded and 12 if not */
    /**
     * The number of receiver subsets: a power of two, from 8 if coded and from 1 if not, up to the
     * constellation's size, where every point is a branch. 0 means 16 if coded and 8 if not.
     */
    int refinement;
    int depth; /**< a point is decided this many points later; 0 waits for the end of the run */
} cm_path_decoder_config;

/**
 * Decodes y[n] = a[n] + taps[0] a[n - 1] + taps[1] a[n - 2] + ... + noise. For each run call
 * `_start`, `_push` in pieces of any size, and `_finish`.
 */
typedef struct cm_path_decoder cm_path_decoder;

CM_API cm_status cm_path_decoder_create(const cm_path_decoder_config *config,
                                        cm_path_decoder **decoder, cm_error *error);
CM_API void cm_path_decoder_destroy(cm_path_decoder *decoder);

/**
 * Sets the taps for the points to come, also within a run; at first there are none. A tap that is
 * not finite counts as zero. More than CM_PATH_MAX_TAPS give CM_EINVAL and change nothing.
 */
CM_API cm_status cm_path_decoder_set_taps(cm_path_decoder *decoder, const cm_complex *taps,
                                          size_t count);

/**
 * `before` is the CM_PATH_MAX_TAPS points that were sent before the run, oldest first, or NULL for
 * silence. Unless `run_bytes` is 1 to CM_PATH_MAX_RUN_BYTES, gives CM_EINVAL and an empty run.
 */
CM_API cm_status cm_path_decoder_start(cm_path_decoder *decoder, size_t run_bytes,
                                       const cm_complex *before);

/** Returns how many points it took: fewer than `count` only at the end of the run. */
CM_API size_t cm_path_decoder_push(cm_path_decoder *decoder, const cm_complex *points,
                                   size_t count);

/**
 * Writes the last `count` points of the best path so far, oldest first. Where that reaches back
 * beyond the run's start they come from `before`, and then are zeros. It also works after
 * `_finish`.
 */
CM_API void cm_path_decoder_peek(cm_path_decoder *decoder, cm_complex *points, size_t count);

/**
 * Writes the run's bytes, with zeros for points that were never pushed. Returns the mean squared
 * error of the winning path, which is always finite: wild samples are limited first.
 */
CM_API float cm_path_decoder_finish(cm_path_decoder *decoder, uint8_t *bytes);
