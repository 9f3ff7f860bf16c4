// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/link_stages.h>

/** The places of the head's symbols. */
enum { LINK_SILENCE, LINK_CONTROL, LINK_CHIRP, LINK_SERVICE, LINK_SERVICE_SYMBOLS = 2 };

enum {
    LINK_TURN_WINDOWS = 4096,
    /** Lets a second antenna send the same, without cancelling the first everywhere. */
    LINK_CYCLIC_DELAY_SAMPLES = 4,
};

static const cm_ofdm_layout LINK_LAYOUT = {CM_LINK_FFT_SIZE, CM_LINK_CARRIERS,
                                           CM_LINK_PREFIX_SAMPLES, true};

typedef cm_complex cm_link_symbol[CM_LINK_CARRIERS];

/** The fixed sequences of the signal. */
typedef struct cm_link_patterns {
    /** The head's carriers; those of the service symbols are yet to be multiplied by their points.
     */
    cm_link_symbol head[CM_LINK_HEAD_SYMBOLS];
    /** Pseudo-random powers of j. */
    cm_complex turns[LINK_TURN_WINDOWS + CM_LINK_CARRIERS];
} cm_link_patterns;

void cm_link_patterns_init(cm_link_patterns *patterns);

/**
 * The turns for the next payload symbol. `state` starts as the CRC of the frame's service data, so
 * that a block decodes only in its own place in its own frame, however samples were dropped.
 */
static inline const cm_complex *cm_link_next_turns(const cm_link_patterns *patterns,
                                                   uint32_t *state)
{
    *state = *state * 1664525 + 1013904223;
    return patterns->turns + (*state >> 20);
}

/** The frequency of a carrier, in carrier spacings. */
static inline int cm_link_bin(int carrier)
{
    return carrier - CM_LINK_CARRIERS / 2 + (carrier >= CM_LINK_CARRIERS / 2);
}
