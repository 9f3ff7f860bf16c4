// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A profile of one's own, from its text. Its fingerprint is the CRC of the constellation's name and
 * of the labels that the code gives to the scrambler's sequence, so it belongs to the code and not
 * to its spelling.
 */

#include "core/crc32.h"
#include "core/error.h"
#include "core/memory.h"
#include "link/profiles.h"
#include "scrambler/sequence.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_BYTES = sizeof(cm_link_own_profile){0}.name };

/*
 * How strong the code is we cannot know, so a boost spares it as it does the Reed-Solomon profiles:
 * this line passes through their ratios, 1.6 at 2 bits a point to 2.22 at 6, within 0.07.
 */
static const float CLIP_RATIO_BASE = 1.2f, CLIP_RATIO_PER_BIT = 0.18f;

/** Copies the constellation out of `name`, and returns its levels. */
static const char *split(const char *name, char *constellation)
{
    name += strspn(name, " ");
    size_t length = strcspn(name, ":");
    const char *levels = name[length] ? name + length + 1 : "";
    while (length && name[length - 1] == ' ')
        length--;
    snprintf(constellation, NAME_BYTES, "%.*s", (int)length, name);
    return levels;
}

cm_status cm_link_own_codec_create(const char *name, cm_multilevel **codec, cm_error *error)
{
    char constellation[NAME_BYTES];
    const char *levels = split(name, constellation);
    const cm_multilevel_config config = {
        .constellation = constellation, .levels = levels, .erasures = CM_ERASURES_RETRIES};
    return cm_multilevel_create(&config, codec, error);
}

static cm_status set_sizes(cm_link_profile *profile, const cm_multilevel *codec, cm_error *error)
{
    const size_t points = cm_multilevel_block_points(codec);
    if (points > LINK_MAX_BLOCK_POINTS)
        return CM_REFUSE(error, "levels",
                         "levels: the link takes blocks of up to %d points, not %zu",
                         LINK_MAX_BLOCK_POINTS, points);
    const size_t words = (LINK_MIN_BLOCK_POINTS + points - 1) / points;
    profile->block_points = words * points;
    profile->block_bytes = words * cm_multilevel_block_bytes(codec);
    return CM_OK;
}

cm_status cm_link_profile_measure(cm_link_profile *profile, cm_error *error)
{
    const cm_multilevel_config config = {.constellation = profile->constellation,
                                         .levels = profile->levels};
    cm_multilevel *codec;
    cm_status status = cm_multilevel_create(&config, &codec, error);
    if (status == CM_OK)
        status = set_sizes(profile, codec, error);
    cm_multilevel_destroy(codec);
    return status;
}

static cm_status take_fingerprint(cm_link_own_profile *own, cm_multilevel *codec, cm_error *error)
{
    struct {
        cm_crc32_tables crc;
        uint8_t bytes[LINK_MAX_BLOCK_POINTS]; // a point has at most 8 bits
        char evidence[NAME_BYTES + LINK_MAX_BLOCK_POINTS + 8];
    } *work = cm_alloc(1, sizeof *work);
    if (!work)
        return cm_out_of_memory(error);
    cm_crc32_init(&work->crc);
    cm_scrambler_sequence(work->bytes, cm_multilevel_block_bytes(codec));
    split(own->name, work->evidence);
    const size_t length = strlen(work->evidence);
    uint8_t *evidence = (uint8_t *)work->evidence;
    cm_multilevel_encode_labels(codec, work->bytes, evidence + length);
    own->fingerprint = cm_crc32(&work->crc, evidence, length + cm_multilevel_block_points(codec));
    free(work);
    return CM_OK;
}

cm_status cm_link_own_profile_init(cm_link_own_profile *own, const char *name, cm_error *error)
{
    if (strlen(name) >= NAME_BYTES)
        return CM_REFUSE(error, "levels", "levels: a profile's text can have %d characters",
                         NAME_BYTES - 1);
    cm_multilevel *codec;
    cm_link_profile sizes = {0};
    cm_status status = cm_link_own_codec_create(name, &codec, error);
    if (status == CM_OK)
        status = set_sizes(&sizes, codec, error);
    if (status == CM_OK) {
        size_t labels;
        cm_multilevel_constellation(codec, &labels);
        *own = (cm_link_own_profile){.block_points = (uint32_t)sizes.block_points,
                                     .block_bytes = (uint32_t)sizes.block_bytes,
                                     .clip_ratio = CLIP_RATIO_BASE +
                                                   CLIP_RATIO_PER_BIT * log2f((float)labels)};
        snprintf(own->name, sizeof own->name, "%s", name);
        status = take_fingerprint(own, codec, error);
    }
    cm_multilevel_destroy(codec);
    return status;
}

cm_status cm_link_own_profile_check(const cm_link_own_profile *own, cm_error *error)
{
    if (own->name[NAME_BYTES - 1] || own->block_points < LINK_MIN_BLOCK_POINTS ||
        own->block_points > LINK_MAX_BLOCK_POINTS || !own->block_bytes ||
        own->block_bytes > own->block_points)
        return CM_REFUSE(error, "own",
                         "a profile of one's own must come from cm_link_layout_set_profile");
    return CM_OK;
}
