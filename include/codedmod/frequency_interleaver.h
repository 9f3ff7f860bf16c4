// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/** Reorders the items of each OFDM symbol by a fixed permutation. */
typedef struct cm_frequency_interleaver cm_frequency_interleaver;

enum { CM_FREQUENCY_INTERLEAVER_MAX_LENGTH = 1 << 20 };

typedef struct cm_frequency_interleaver_config {
    const int32_t *permutation; /**< item i goes to place permutation[i]; copied */
    size_t length;
    size_t item_bytes; /**< 1, 2, 4 or 8 */
    bool deinterleave; /**< undo the permutation instead */
} cm_frequency_interleaver_config;

CM_API cm_status cm_frequency_interleaver_create(const cm_frequency_interleaver_config *config,
                                                 cm_frequency_interleaver **interleaver,
                                                 cm_error *error);
CM_API void cm_frequency_interleaver_destroy(cm_frequency_interleaver *interleaver);

/** Reorders one symbol. The buffers must not overlap. */
CM_API void cm_frequency_interleaver_run(const cm_frequency_interleaver *interleaver,
                                         const void *in, void *out);
