// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt_receiver.h>

#include "isdbt/carrier_map.h"
#include "ofdm/estimator.h"

enum {
    ISDBT_LOOK_AHEAD = 7, /**< symbols that the estimate waits for */
    ISDBT_PILOT_ROWS = 16,
    ISDBT_MAX_COLUMNS = CM_ISDBT_MAX_CARRIERS / ISDBT_PILOT_STEP + 1,
};

/** Neighbouring coherent segments, and the channel that their scattered pilots show. */
typedef struct cm_isdbt_coherent_band {
    cm_estimator *estimator;
    size_t first_carrier;
    size_t column_count; /**< the last is the first carrier above the segments */
    unsigned first_index;
    int64_t symbols; /**< added since the reset */
    float noise;
    float interference[ISDBT_MAX_COLUMNS]; /**< a running mean, relative to the noise */
    cm_complex pilots[ISDBT_PILOT_ROWS][ISDBT_MAX_COLUMNS / ISDBT_PILOT_PHASES + 1];
    cm_complex columns[ISDBT_MAX_COLUMNS];
} cm_isdbt_coherent_band;

void cm_isdbt_band_reset(cm_isdbt_coherent_band *band, size_t first_carrier, size_t carriers,
                         unsigned first_index);
void cm_isdbt_band_add(cm_isdbt_coherent_band *band, const cm_isdbt_carrier_map *map,
                       const cm_complex *carriers);

/**
 * Writes the band's part of the response, and of the reciprocal noise power, for symbol `number`
 * since the reset. Symbols go in order, and at most ISDBT_LOOK_AHEAD later ones may have been
 * added.
 */
void cm_isdbt_band_estimate(cm_isdbt_coherent_band *band, int64_t number, double echo_centre,
                            cm_complex *response, float *trust);

/** Follows the slow changes of a noise power smoothly, and a jump at once. */
static inline float cm_follow_noise(float mean, float now)
{
    // Too low a noise makes bad cells look sure, which is the worse error, so a rise counts sooner.
    const float sudden_rise = 3, sudden_fall = 8, memory_symbols = 8;
    if (now > sudden_rise * mean || sudden_fall * now < mean)
        return now;
    return mean + (now - mean) / memory_symbols;
}
