// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/link_stages.h>
#include <codedmod/multilevel.h>
#include <codedmod/time_interleaver.h>

enum {
    LINK_PROFILES = 9,
    LINK_COHERENT_POINTS = 864,
    LINK_MAX_BLOCK_POINTS = 17280,
    LINK_COUNTER_MASK = (1 << 24) - 1,
};

/** How deep the peaks of such a frame may be cut, as in cm_ofdm_modulator_config. */
float cm_link_clip_ratio(const cm_link_layout *layout);

/** Makes a codec for each profile. Either way, and on zeroed pointers, `_destroy` is safe. */
cm_status cm_link_codecs_create(cm_multilevel **codecs, cm_error *error);
void cm_link_codecs_destroy(cm_multilevel **codecs);

/** Whether frames of these layouts can follow each other through the time interleaver. */
bool cm_link_interleaves_alike(const cm_link_layout *a, const cm_link_layout *b);

/** Makes a time interleaver or deinterleaver with room for every layout. */
cm_status cm_link_time_create(unsigned word_bits, cm_time_interleaver **time, cm_error *error);
void cm_link_time_reset(cm_time_interleaver *time, const cm_link_layout *layout, bool deinterleave);
