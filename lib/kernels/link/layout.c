// SPDX-License-Identifier: GPL-3.0-or-later
/* What follows from a frame's layout: its sizes and its interleavers. */

#include "core/error.h"
#include "link/profiles.h"

#include <math.h>
#include <string.h>

bool cm_link_uses_own_profile(const cm_link_layout *layout)
{
    return layout->profiles[0] == CM_LINK_OWN_PROFILE || layout->profiles[1] == CM_LINK_OWN_PROFILE;
}

bool cm_link_lacks_own_profile(const cm_link_layout *layout)
{
    return cm_link_uses_own_profile(layout) && !layout->own.block_points;
}

cm_status cm_link_layout_set_profile(cm_link_layout *layout, unsigned stream, const char *name,
                                     cm_error *error)
{
    if (stream >= CM_LINK_STREAMS)
        return CM_REFUSE(error, "stream", "there is no stream %u", stream + 1);
    if (!strchr(name, ':'))
        return cm_link_profile_named(name, &layout->profiles[stream], error);
    if (strcmp(name, layout->own.name) != 0) {
        cm_link_own_profile own;
        const cm_status status = cm_link_own_profile_init(&own, name, error);
        if (status != CM_OK)
            return status;
        if (!layout->own.block_points)
            layout->own = own;
        else if (own.fingerprint != layout->own.fingerprint)
            return CM_REFUSE(error, "profile",
                             "a signal can have only one profile of its own, and this "
                             "one has \"%.160s\"",
                             layout->own.name);
    }
    layout->profiles[stream] = CM_LINK_OWN_PROFILE;
    return CM_OK;
}

cm_status cm_link_layout_check(const cm_link_layout *layout, cm_error *error)
{
    for (int stream = 0; stream < CM_LINK_STREAMS; stream++) {
        const cm_status status = layout->profiles[stream] == CM_LINK_OWN_PROFILE
                                     ? cm_link_own_profile_check(&layout->own, error)
                                     : cm_link_profile_check(layout->profiles[stream], error);
        if (status != CM_OK)
            return status;
    }
    if (layout->second_sixths > 5)
        return CM_REFUSE(error, "second_sixths", "second_sixths must be 0 to 5");
    if (layout->interleave_frames > CM_LINK_MAX_INTERLEAVE_FRAMES)
        return CM_REFUSE(error, "interleave_frames", "interleave_frames must be 0 to %d",
                         CM_LINK_MAX_INTERLEAVE_FRAMES);
    if (layout->antennas < 1 || layout->antennas > CM_LINK_MAX_ANTENNAS)
        return CM_REFUSE(error, "antennas", "antennas must be 1 or 2");
    return CM_OK;
}

cm_link_shape cm_link_shape_of(const cm_link_layout *layout)
{
    cm_link_shape shape = {.differential = layout->profiles[0] == 0 && !layout->second_sixths};
    shape.symbol_points = shape.differential ? CM_LINK_CARRIERS : LINK_COHERENT_POINTS;
    for (int stream = 0; stream < CM_LINK_STREAMS; stream++) {
        const cm_link_coding coding = cm_link_coding_of(layout, stream);
        const size_t sixths = stream ? layout->second_sixths : 6 - layout->second_sixths;
        shape.blocks[stream] =
            sixths * CM_LINK_PAYLOAD_SYMBOLS / 6 * shape.symbol_points / coding.block_points;
        shape.bytes[stream] = shape.blocks[stream] * coding.block_bytes;
    }
    return shape;
}

cm_link_coding cm_link_coding_of(const cm_link_layout *layout, int stream)
{
    if (layout->profiles[stream] != CM_LINK_OWN_PROFILE)
        return cm_link_built_in_coding(layout->profiles[stream]);
    return (cm_link_coding){.block_points = layout->own.block_points,
                            .block_bytes = layout->own.block_bytes,
                            .clip_ratio = layout->own.clip_ratio};
}

float cm_link_clip_ratio(const cm_link_layout *layout)
{
    const float first = cm_link_coding_of(layout, 0).clip_ratio;
    return layout->second_sixths ? fmaxf(first, cm_link_coding_of(layout, 1).clip_ratio) : first;
}

void cm_link_permutation(size_t symbol_points, int32_t *permutation)
{
    for (size_t i = 0; i < symbol_points; i++)
        permutation[i] = (int32_t)(101 * i % symbol_points);
}

bool cm_link_interleaves_alike(const cm_link_layout *a, const cm_link_layout *b)
{
    return a->interleave_frames == b->interleave_frames &&
           cm_link_shape_of(a).differential == cm_link_shape_of(b).differential;
}

/** Neighbours in a code word are far apart in time, and each of 36 delays has the same share. */
static void find_delays(const cm_link_layout *layout, bool deinterleave, int32_t *delays)
{
    const int longest = (int)layout->interleave_frames * CM_LINK_PAYLOAD_SYMBOLS;
    for (int i = 0; i < CM_LINK_CARRIERS; i++) {
        const int delay = (13 * i % 36) * longest / 35;
        delays[i] = deinterleave ? longest - delay : delay;
    }
}

cm_status cm_link_time_create(unsigned word_bits, cm_time_interleaver **time, cm_error *error)
{
    int32_t delays[CM_LINK_CARRIERS];
    find_delays(&(cm_link_layout){.interleave_frames = CM_LINK_MAX_INTERLEAVE_FRAMES}, true,
                delays);
    return cm_time_interleaver_create(&(cm_time_interleaver_config){.delays = delays,
                                                                    .length = CM_LINK_CARRIERS,
                                                                    .word_bits = word_bits},
                                      time, error);
}

void cm_link_time_reset(cm_time_interleaver *time, const cm_link_layout *layout, bool deinterleave)
{
    int32_t delays[CM_LINK_CARRIERS];
    find_delays(layout, deinterleave, delays);
    cm_time_interleaver_reset(time, delays, cm_link_shape_of(layout).symbol_points, NULL);
}
