// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/channel.h>

#include "channel/tone.h"
#include "core/fft.h"

enum { CM_NEIGHBOUR_BINS = 2048 };

/** Makes what cm_channel_interference describes. It starts zeroed. */
typedef struct cm_interferers {
    cm_channel_dsp dsp;
    cm_channel_interference config;
    uint64_t random;
    cm_tone_source tones[CM_CHANNEL_MAX_TONES];
    double until_pulse; /**< in mean gaps */
    double pulse_left;  /**< in samples */
    cm_fft fft;
    float window[CM_NEIGHBOUR_BINS];
    cm_complex neighbour[CM_NEIGHBOUR_BINS]; /**< the first half is complete */
    size_t neighbour_used;
} cm_interferers;

/** False when memory ran out. Either way, cm_interferers_release() is safe. */
bool cm_interferers_init(cm_interferers *interferers, uint64_t seed);
void cm_interferers_release(cm_interferers *interferers);
cm_status cm_interferers_check(const cm_channel_interference *config, cm_error *error);
void cm_interferers_configure(cm_interferers *interferers, const cm_channel_interference *config);

/** `power` is the signal's. */
void cm_interferers_add(cm_interferers *interferers, cm_complex *block, double power);
