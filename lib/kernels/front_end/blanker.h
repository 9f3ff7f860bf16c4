// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "front_end/loops.h"

/** Sets pulses to zero. It starts zeroed. */
typedef struct cm_blanker {
    float level; /**< the highest power of a block lately */
    uint64_t pulses;
} cm_blanker;

/** Whether a block has samples that may be a pulse. Only the block after it can tell. */
bool cm_blanker_suspects(const cm_blanker *blanker, const cm_complex *block,
                         const cm_block_moments *moments);

/** Blanks the pulses that start in the first of two blocks. Returns whether there were any. */
bool cm_blanker_run(cm_blanker *blanker, cm_complex *blocks);

/** Takes each block's power, after any blanking. */
void cm_blanker_follow(cm_blanker *blanker, float power);
