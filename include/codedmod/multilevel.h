// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/** A multilevel code on a set-partitioned constellation of mean power 1. */
typedef struct cm_multilevel cm_multilevel;

typedef enum cm_erasure_mode {
    CM_ERRORS_ONLY,
    CM_ERASE_BY_THRESHOLD,
    CM_ERASURE_RETRIES,
} cm_erasure_mode;

typedef struct cm_multilevel_config {
    const char *constellation; /**< bpsk, qpsk, 8psk, 16qam, 64qam or 256qam */
    const char *levels;        /**< level 1 first, such as "3*rs(40,30) rs(120,110)" */
    cm_erasure_mode erasures;
    float erasure_threshold;
} cm_multilevel_config;

CM_API cm_status cm_multilevel_create(const cm_multilevel_config *config, cm_multilevel **codec,
                                      cm_error *error);
CM_API void cm_multilevel_destroy(cm_multilevel *codec);

CM_API size_t cm_multilevel_block_points(const cm_multilevel *codec);
CM_API size_t cm_multilevel_block_bytes(const cm_multilevel *codec);

/** Encodes one block. */
CM_API void cm_multilevel_encode(cm_multilevel *codec, const uint8_t *bytes, cm_complex *points);

/** Decodes one block. `weights` holds each point's signal-to-noise ratio, at any scale, or is NULL.
 */
CM_API cm_verdict cm_multilevel_decode(cm_multilevel *codec, const cm_complex *points,
                                       const float *weights, uint8_t *bytes);
