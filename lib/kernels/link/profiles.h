// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/link_stages.h>
#include <codedmod/multilevel.h>
#include <codedmod/time_interleaver.h>

enum {
    LINK_COHERENT_POINTS = 864,
    LINK_FRAME_POINTS = CM_LINK_PAYLOAD_SYMBOLS * LINK_COHERENT_POINTS,
    LINK_MIN_BLOCK_POINTS = LINK_FRAME_POINTS / CM_LINK_MAX_BLOCKS + 1,
    LINK_MAX_BLOCK_POINTS = LINK_FRAME_POINTS / 6, /**< the least share of a stream */
    LINK_COUNTER_MASK = (1 << 24) - 1,
};

/** What the stages need to know of a stream's profile. */
typedef struct cm_link_coding {
    size_t block_points;
    size_t block_bytes;
    float clip_ratio;
} cm_link_coding;

/** Whether a built-in profile has this number, and a code that the link can carry. */
cm_status cm_link_profile_check(unsigned number, cm_error *error);
cm_link_coding cm_link_built_in_coding(unsigned number);

/** Sets a profile's sizes from its code. Short code words share a block. */
cm_status cm_link_profile_measure(cm_link_profile *profile, cm_error *error);

/** `name` is "CONSTELLATION: LEVELS". */
cm_status cm_link_own_profile_init(cm_link_own_profile *own, const char *name, cm_error *error);
cm_status cm_link_own_profile_check(const cm_link_own_profile *own, cm_error *error);
cm_status cm_link_own_codec_create(const char *name, cm_multilevel **codec, cm_error *error);

bool cm_link_uses_own_profile(const cm_link_layout *layout);
bool cm_link_lacks_own_profile(const cm_link_layout *layout);
cm_link_coding cm_link_coding_of(const cm_link_layout *layout, int stream);

/** How deep the peaks of such a frame may be cut, as in cm_ofdm_modulator_config. */
float cm_link_clip_ratio(const cm_link_layout *layout);

/** Whether frames of these layouts can follow each other through the time interleaver. */
bool cm_link_interleaves_alike(const cm_link_layout *a, const cm_link_layout *b);

/** Makes a time interleaver or deinterleaver with room for every layout. */
cm_status cm_link_time_create(unsigned word_bits, cm_time_interleaver **time, cm_error *error);
void cm_link_time_reset(cm_time_interleaver *time, const cm_link_layout *layout, bool deinterleave);
