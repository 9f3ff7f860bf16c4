// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/ofdm.h>

#include "core/fft.h"

/** Crest-factor reduction of OFDM symbols, within their own band. */
typedef struct cm_crest cm_crest;

/** NULL when memory ran out. */
cm_crest *cm_crest_create(const cm_ofdm_layout *layout);
void cm_crest_destroy(cm_crest *crest);

/**
 * Changes the bins in `to_samples->in` so that their signal hardly passes the magnitude `limit`,
 * between its samples too.
 */
void cm_crest_reduce(cm_crest *crest, cm_fft *to_samples, float limit);
