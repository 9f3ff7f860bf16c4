// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/vector.h"

enum {
    EDGE_WINDOW_BLOCKS = 16, /**< fits in the silence, beside the echoes of the frame before */
    EDGE_RIVAL_BLOCKS = 8,
    EDGE_HISTORY_BLOCKS = 256,
};

/**
 * Finds where the power rises, as it does at the end of a frame's silence. It counts in blocks of
 * CM_VARIANCE_BLOCK samples, and starts as a zeroed struct.
 */
typedef struct cm_edge_detector {
    int64_t blocks;
    float variance[2 * EDGE_HISTORY_BLOCKS]; // each twice, so that a window never wraps
    float window[EDGE_HISTORY_BLOCKS];       // the mean variance of the blocks before this one
} cm_edge_detector;

void cm_edge_detector_add(cm_edge_detector *detector, const float *variances, size_t count);

/** Whether a rise starts with `block`. A window and the rivals beyond it must have been added. */
bool cm_edge_detector_test(const cm_edge_detector *detector, int64_t block);
