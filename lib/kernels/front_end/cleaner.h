// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/front_end.h>

#include "front_end/balance.h"
#include "front_end/band_filter.h"
#include "front_end/blanker.h"
#include "front_end/tone.h"
#include "front_end/traits.h"

/**
 * The front end of one antenna. Each block goes through `_prepare` and then `_complete`, in place.
 * If it is suspect, the next block is prepared between the two.
 */
typedef struct cm_cleaner {
    cm_front_dsp dsp;
    cm_vector_dsp vectors;
    cm_front_end_config config;
    cm_spectrum *spectrum; /**< shared with the other antennas */
    cm_signal_traits traits;
    cm_blanker blanker;
    cm_balance balance;
    cm_block_moments moments[2]; /**< of the prepared blocks, by their numbers */
    uint64_t prepared, completed;
    uint64_t bad_samples;
    float mean_power;
    uint64_t next_glance, next_study, study_gap; /**< in blocks */
    bool was_silent;
    size_t look_size, captured;
    size_t tone_count;
    cm_band_filter filter;
    cm_tone tones[CM_FRONT_END_MAX_TONES];
    _Alignas(64) cm_complex capture[SPECTRUM_MAX_SIZE];
} cm_cleaner;

void cm_cleaner_init(cm_cleaner *cleaner, const cm_front_end_config *config, cm_spectrum *spectrum);

/**
 * Learns from the first `blocks` of a stream, which must be sane, before any of them is prepared.
 * `scratch` has room for one block more.
 */
void cm_cleaner_rehearse(cm_cleaner *cleaner, const cm_complex *samples, size_t blocks,
                         cm_complex *scratch);

/** Filters and cancels tones. While the filter is on, it reads BAND_FILTER_AHEAD samples beyond. */
void cm_cleaner_prepare(cm_cleaner *cleaner, cm_complex *block);

/** Whether the block that is to be completed next may have a pulse. */
bool cm_cleaner_suspects(const cm_cleaner *cleaner, const cm_complex *block);

/** Blanks pulses if the next block is prepared, and undoes the imbalance. */
void cm_cleaner_complete(cm_cleaner *cleaner, cm_complex *block);

/** Writes what it is removing now. */
void cm_cleaner_describe(const cm_cleaner *cleaner, cm_front_end_status *status);
