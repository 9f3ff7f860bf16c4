// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/maths.h"
#include "core/vector.h"
#include "filter/retimer.h"
#include "isdbt/carrier_map.h"

#include "ofdm/window_placer.h"

/** A symbol is read from this far before its window to this far beyond its end. */
enum { ISDBT_TRACKER_REACH = CM_ISDBT_MAX_FFT_SIZE / 4 + CM_RETIMER_MAX_TAPS };

/** Where the signal is in time and frequency. It may be copied. */
typedef struct cm_isdbt_track {
    unsigned mode;
    unsigned guard_divisor;
    cm_ofdm_layout layout;
    cm_ofdm_tuning tuning;
    cm_complex mean_sample;
    double window; /**< where the next FFT starts, in samples as they came */
    double step;   /**< the transmitter's sample, in ours */
    double phase;  /**< of the carrier offset, at the window */
    int moved;     /**< the sum of the window's moves, modulo the FFT size */
    uint64_t symbols;
    float usual_coherence;
    float usual_turn_power; /**< the mean square of the turn that all carriers share */
    cm_window_placer placer;
    cm_isdbt_places signalling; /**< TMCC, then AC */
    size_t tmcc_count;
    cm_complex before[ISDBT_MAX_SIGNALLING]; /**< those carriers in the last symbol */
} cm_isdbt_track;

/**
 * Demodulates symbols along a track, and corrects the track from the carriers that every ISDB-T
 * signal modulates with DBPSK. The channel that it shows does not jump when the window moves.
 */
typedef struct cm_isdbt_tracker cm_isdbt_tracker;

typedef struct cm_isdbt_reading {
    bool good; /**< the DBPSK carriers follow on from the symbol before */
    uint8_t tmcc_bit;
    uint8_t ac_bit; /**< of the centre segment */
} cm_isdbt_reading;

/** NULL when memory ran out. */
cm_isdbt_tracker *cm_isdbt_tracker_create(bool oneseg);
void cm_isdbt_tracker_destroy(cm_isdbt_tracker *tracker);

/** Demodulates the symbol at the track's window, and moves on to the next. */
cm_isdbt_reading cm_isdbt_tracker_run(cm_isdbt_tracker *tracker, cm_isdbt_track *track,
                                      const cm_complex *samples, cm_complex *carriers);

void cm_isdbt_track_move(cm_isdbt_track *track, int samples);

/** The length of a symbol, in the transmitter's samples. */
static inline double cm_isdbt_track_symbol(const cm_isdbt_track *track)
{
    return (double)(track->layout.fft_size + track->layout.prefix_samples);
}

/** z / |z|, or 0. */
static inline cm_complex cm_unit(cm_complex z)
{
    return z * (1 / sqrtf(cm_power(z) + 1e-30f));
}
