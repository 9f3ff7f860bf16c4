// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/profiles.h"

#include "core/error.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct profile_row {
    cm_link_profile profile;
    float clip_ratio; // for a boost: that at which it decodes in the most noise, at a given peak
} profile_row;

/**
 * A profile's place here is its number on the air. examples/design_link_profiles.py finds the LDPC
 * rates.
 */
static const profile_row ROWS[LINK_PROFILES] = {
    {{"classic", "qpsk", "3*rs(40,30) rs(120,110)", 1080, 200}, 1.6f},
    {{"classic-8psk", "8psk", "rs(120,84) rs(120,110) rs(120,114)", 1080, 308}, 1.72f},
    {{"classic-16qam", "16qam", "rs(120,80) rs(120,100) rs(120,110) rs(120,114)", 1080, 404},
     1.85f},
    {{"classic-64qam", "64qam",
      "rs(120,80) rs(120,100) rs(120,110) rs(120,114) rs(120,114) rs(120,114)", 1080, 632},
     2.22f},
    {{"ldpc-4", "qpsk-gray", "ldpc(17280,6816) ldpc(17280,6816)", 17280, 1674}, 0.95f},
    {{"ldpc-8", "qpsk-gray", "ldpc(17280,13536) ldpc(17280,13536)", 17280, 3354}, 1.22f},
    {{"ldpc-16", "16qam-gray",
      "ldpc(17280,12384) ldpc(17280,12384) ldpc(17280,14592) ldpc(17280,14592)", 17280, 6684},
     1.58f},
    {{"ldpc-24", "64qam-gray",
      "ldpc(17280,11040) ldpc(17280,11040) ldpc(17280,13920) ldpc(17280,13920) "
      "ldpc(17280,15456) ldpc(17280,15456)",
      17280, 10014},
     1.87f},
    {{"ldpc-32", "256qam-gray",
      "ldpc(17280,9600) ldpc(17280,9600) ldpc(17280,13152) ldpc(17280,13152) "
      "ldpc(17280,15072) ldpc(17280,15072) ldpc(17280,16032) ldpc(17280,16032)",
      17280, 13344},
     2.15f},
};

const cm_link_profile *cm_link_profile_at(unsigned number)
{
    return number < LINK_PROFILES ? &ROWS[number].profile : NULL;
}

cm_status cm_link_profile_named(const char *name, unsigned *number, cm_error *error)
{
    char names[sizeof error->message] = "";
    for (unsigned i = 0; i < LINK_PROFILES; i++) {
        if (strcmp(name, ROWS[i].profile.name) == 0) {
            *number = i;
            return CM_OK;
        }
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "", ROWS[i].profile.name);
    }
    return CM_INVALID(error, "profile must be one of: %s", names);
}

float cm_link_clip_ratio(const cm_link_layout *layout)
{
    const float first = ROWS[layout->profiles[0]].clip_ratio;
    return layout->second_sixths ? fmaxf(first, ROWS[layout->profiles[1]].clip_ratio) : first;
}

cm_status cm_link_layout_check(const cm_link_layout *layout, cm_error *error)
{
    if (layout->profiles[0] >= LINK_PROFILES || layout->profiles[1] >= LINK_PROFILES)
        return CM_INVALID(error, "a profile's number must be 0 to %d", LINK_PROFILES - 1);
    if (layout->second_sixths > 5)
        return CM_INVALID(error, "second_sixths must be 0 to 5");
    if (layout->interleave_frames > CM_LINK_MAX_INTERLEAVE_FRAMES)
        return CM_INVALID(error, "interleave_frames must be 0 to %d",
                          CM_LINK_MAX_INTERLEAVE_FRAMES);
    if (layout->antennas < 1 || layout->antennas > CM_LINK_MAX_ANTENNAS)
        return CM_INVALID(error, "antennas must be 1 or 2");
    return CM_OK;
}

cm_link_shape cm_link_shape_of(const cm_link_layout *layout)
{
    cm_link_shape shape = {.differential = layout->profiles[0] == 0 && !layout->second_sixths};
    shape.symbol_points = shape.differential ? CM_LINK_CARRIERS : LINK_COHERENT_POINTS;
    for (int stream = 0; stream < CM_LINK_STREAMS; stream++) {
        const cm_link_profile *profile = &ROWS[layout->profiles[stream]].profile;
        const size_t sixths = stream ? layout->second_sixths : 6 - layout->second_sixths;
        shape.blocks[stream] =
            sixths * CM_LINK_PAYLOAD_SYMBOLS / 6 * shape.symbol_points / profile->block_points;
        shape.bytes[stream] = shape.blocks[stream] * profile->block_bytes;
    }
    return shape;
}

cm_status cm_link_codecs_create(cm_multilevel **codecs, cm_error *error)
{
    cm_status status = CM_OK;
    for (int i = 0; i < LINK_PROFILES && status == CM_OK; i++)
        status = cm_multilevel_create(&(cm_multilevel_config){ROWS[i].profile.constellation,
                                                              ROWS[i].profile.levels,
                                                              CM_ERASURES_RETRIES, 0},
                                      &codecs[i], error);
    return status;
}

void cm_link_codecs_destroy(cm_multilevel **codecs)
{
    for (int i = 0; i < LINK_PROFILES; i++)
        cm_multilevel_destroy(codecs[i]);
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
    return cm_time_interleaver_create(
        &(cm_time_interleaver_config){delays, CM_LINK_CARRIERS, word_bits}, time, error);
}

void cm_link_time_reset(cm_time_interleaver *time, const cm_link_layout *layout, bool deinterleave)
{
    int32_t delays[CM_LINK_CARRIERS];
    find_delays(layout, deinterleave, delays);
    cm_time_interleaver_reset(time, delays, cm_link_shape_of(layout).symbol_points, NULL);
}
