// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/head_reader.h"
#include "link/pilots.h"

/** How the channel changes during a frame, as its pilots show it. */
typedef struct cm_link_motion {
    cm_drift drift;    /**< of the carrier and the clock */
    bool coherent;     /**< pilots 17 symbols apart are alike; only then is the next known */
    float doppler;     /**< the largest shift of Clarke's spectrum, in cycles a symbol */
    float noise_ratio; /**< of a pilot's noise to its signal */
} cm_link_motion;

/** Remembers the clock from frame to frame. It starts zeroed. */
typedef struct cm_link_motion_meter {
    uint32_t stream_id;
    double weight; /**< of the frames so far */
    double slope;  /**< their mean drift of the clock */
} cm_link_motion_meter;

/** Takes the pilots of each receive antenna, and removes the drift from them. */
cm_link_motion cm_link_measure_motion(cm_link_motion_meter *meter, const cm_link_pilots *pilots,
                                      const cm_link_head *head, int antennas,
                                      cm_link_pilot_values *received);
