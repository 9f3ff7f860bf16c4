// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/channel.h>

#include "channel/fader.h"
#include "channel/loops.h"
#include "core/vector.h"
#include "filter/filter.h"

enum { CM_PATH_TAPS = 48, CM_PATH_LOOKAHEAD = CM_PATH_TAPS / 2 };

typedef struct cm_path {
    size_t delay; /**< rounded up */
    bool fractional;
    float taps[CM_PATH_TAPS];
    cm_complex gain;
    cm_fader fader;
    cm_complex from, slope; /**< of the faded gain, along the present span */
} cm_path;

typedef struct cm_multipath {
    cm_vector_dsp vectors;
    cm_channel_dsp dsp;
    cm_path paths[CM_CHANNEL_MAX_PATHS];
    size_t path_count;
    size_t longest_delay;
    bool fading;
    int span;  /**< samples over which a gain moves along a straight line */
    int along; /**< of those, the ones that have passed */
    cm_complex delayed[CM_CHANNEL_BLOCK];
} cm_multipath;

void cm_multipath_init(cm_multipath *multipath, uint64_t *random);

/** Checks and takes the paths and the fading. A failure changes nothing. */
cm_status cm_multipath_configure(cm_multipath *multipath, const cm_channel_config *config,
                                 cm_error *error);

/** One block. It reads CM_PATH_LOOKAHEAD samples beyond it, and that plus the delays before it. */
void cm_multipath_run(cm_multipath *multipath, const cm_complex *in, cm_complex *out);
