// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/codecs.h"

#include "core/error.h"

#include <string.h>

cm_status cm_link_codecs_init(cm_link_codecs *self, cm_error *error)
{
    cm_status status = CM_OK;
    for (unsigned i = 0; status == CM_OK && cm_link_profile_at(i); i++) {
        const cm_link_profile *profile = cm_link_profile_at(i);
        const cm_multilevel_config config = {.constellation = profile->constellation,
                                             .levels = profile->levels,
                                             .erasures = CM_ERASURES_RETRIES};
        status = cm_link_profile_check(i, error);
        if (status == CM_OK)
            status = cm_multilevel_create(&config, &self->of[i], error);
    }
    return status;
}

void cm_link_codecs_release(cm_link_codecs *self)
{
    for (int i = 0; i <= CM_LINK_OWN_PROFILE; i++)
        cm_multilevel_destroy(self->of[i]);
}

static bool is_same(const cm_link_own_profile *a, const cm_link_own_profile *b)
{
    return strcmp(a->name, b->name) == 0 && a->block_points == b->block_points &&
           a->block_bytes == b->block_bytes;
}

cm_status cm_link_codecs_prepare(cm_link_codecs *self, const cm_link_layout *layout,
                                 cm_error *error)
{
    const cm_link_own_profile *own = &layout->own;
    if (!cm_link_uses_own_profile(layout) || is_same(own, &self->own))
        return CM_OK;
    cm_multilevel *codec;
    const cm_status status = cm_link_own_codec_create(own->name, &codec, error);
    if (status != CM_OK)
        return status;
    const size_t words = own->block_points / cm_multilevel_block_points(codec);
    if (words * cm_multilevel_block_points(codec) != own->block_points ||
        words * cm_multilevel_block_bytes(codec) != own->block_bytes) {
        cm_multilevel_destroy(codec);
        return CM_REFUSE(error, "own", "the sizes of the own profile are not those of its code");
    }
    cm_multilevel_destroy(self->of[CM_LINK_OWN_PROFILE]);
    self->of[CM_LINK_OWN_PROFILE] = codec;
    self->own = *own;
    return CM_OK;
}
