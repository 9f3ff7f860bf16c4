// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/patterns.h"
#include "link/pilots.h"

/** Estimates a channel that changes too fast for a column's own pilots to follow it. */
typedef struct cm_link_fast_fading cm_link_fast_fading;

/** NULL when memory ran out. */
cm_link_fast_fading *cm_link_fast_fading_create(void);
void cm_link_fast_fading_destroy(cm_link_fast_fading *fading);

/** What one receive antenna has of one sender, in a frame. */
typedef struct cm_link_sounding {
    const cm_link_pilots *pilots;
    cm_complex (*received)[LINK_PILOTS]; /**< of all senders */
    int sender;
    const cm_complex *head_response; /**< on each carrier */
    float noise;                     /**< of a carrier, in the silence */
    float noise_ratio;               /**< of noise and distortion to the signal, in the head */
} cm_link_sounding;

/** Returns the largest Doppler shift, in cycles a symbol, as if the spectrum were Clarke's. */
float cm_link_fast_fading_fit(cm_link_fast_fading *fading, const cm_link_sounding *sounding);

/** Writes that fit's LINK_GRID_COLUMNS at a symbol, or at the one after the last. */
void cm_link_fast_fading_columns(cm_link_fast_fading *fading, size_t symbol, cm_complex *columns);
