// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/profiles.h"

/** A codec for each built-in profile, and for the latest profile of one's own. */
typedef struct cm_link_codecs {
    cm_multilevel *of[CM_LINK_OWN_PROFILE + 1]; /**< by the profile's number */
    cm_link_own_profile own;
} cm_link_codecs;

/** Takes a zeroed struct. Whatever the result, `_release` is safe. */
cm_status cm_link_codecs_init(cm_link_codecs *codecs, cm_error *error);
void cm_link_codecs_release(cm_link_codecs *codecs);

/** Makes the codec of the layout's own profile, if that is new. A failure changes nothing. */
cm_status cm_link_codecs_prepare(cm_link_codecs *codecs, const cm_link_layout *layout,
                                 cm_error *error);
