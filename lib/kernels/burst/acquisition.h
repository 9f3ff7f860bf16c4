// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "burst/head.h"
#include "burst/timing.h"

enum {
    /** Acquisition reads this far before a guess, and this far after it. */
    BURST_REACH_BEFORE = 2 * (CM_BURST_CHANNEL_SYMBOLS + 8),
    BURST_REACH_AFTER =
        2 * (CM_BURST_HEAD_SYMBOLS + CM_BURST_CHANNEL_SYMBOLS) + BURST_TAIL_SAMPLES + 16,
};

/** What a head shows. */
typedef struct cm_head_reading {
    cm_burst burst;
    unsigned antenna; /**< that sent it */
    int start;        /**< of tap 0 of its first symbol, in samples after the guess */
    double turn;      /**< of the carrier, in radians a sample; its phase is 0 at `start` */
    cm_complex dc[CM_BURST_MAX_ANTENNAS];
    float
        gain[CM_BURST_MAX_ANTENNAS]; /**< bring the noise of all antennas to that of the channel */
} cm_head_reading;

/** Confirms that a head starts near a guess, reads its header and measures its channel. */
typedef struct cm_burst_acquisition cm_burst_acquisition;

typedef enum cm_head_result {
    HEAD_ABSENT,
    HEAD_DAMAGED,
    HEAD_UNSUPPORTED,
    HEAD_READ
} cm_head_result;

/** NULL when memory ran out. */
cm_burst_acquisition *cm_burst_acquisition_create(void);
void cm_burst_acquisition_destroy(cm_burst_acquisition *acquisition);

/** `guesses` point into each antenna's filtered samples. `turn` is the detector's, at antenna
 * `best`. */
cm_head_result cm_burst_acquire(cm_burst_acquisition *acquisition, const cm_complex *const *guesses,
                                int antennas, int best, double turn, cm_head_reading *reading);
