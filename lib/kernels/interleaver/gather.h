// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/** out[i] = in[source[i]], for items of 1, 2, 4 or 8 bytes. */
void cm_gather(const int32_t *source, size_t length, size_t item_bytes, const void *in, void *out);

/** The same for points and their weights, in one pass. */
void cm_gather_weighted(const int32_t *source, size_t length, const cm_complex *points,
                        const float *weights, cm_complex *points_out, float *weights_out);
