// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/vector.h"

enum { CM_LEAKAGE_MAX_CARRIERS = 1024 };

/**
 * A carrier that lies `offsets` spacings too high leaks -offset / m of itself into the one m places
 * up. This takes out nine tenths of that power, for small offsets. An empty bin lies between the
 * halves of the carriers.
 */
void cm_cancel_leakage(const cm_vector_dsp *dsp, cm_complex *out, const cm_complex *in,
                       const float *offsets, size_t count);
