// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/** Differential coding along time, on each carrier of an OFDM signal. */
typedef struct cm_differential cm_differential;

enum { CM_DIFFERENTIAL_MAX_CARRIERS = 1 << 20 };

/** The symbol before the first is all ones. */
CM_API cm_status cm_differential_create(size_t carriers, cm_differential **coder, cm_error *error);
CM_API void cm_differential_destroy(cm_differential *coder);

/** Makes `reference` the symbol before the next. */
CM_API void cm_differential_reset(cm_differential *coder, const cm_complex *reference);

/** carriers = points * the carriers before, for one symbol. `points` have magnitude 1. */
CM_API void cm_differential_encode(cm_differential *coder, const cm_complex *points,
                                   cm_complex *carriers);

/**
 * points = carriers * conj(the carriers before), for one symbol, which weights each point by its
 * carrier's power. The buffers must not overlap.
 */
CM_API void cm_differential_decode(cm_differential *coder, const cm_complex *carriers,
                                   cm_complex *points);
