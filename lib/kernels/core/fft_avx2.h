// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/fft.h"

typedef struct cm_fft_avx2 cm_fft_avx2;

static inline bool cm_fft_avx2_fits(size_t size)
{
    return size >= 128 && !(size & (size - 1));
}

/** NULL when memory ran out. Release it with free(). */
cm_fft_avx2 *cm_fft_avx2_create(size_t size, cm_fft_direction direction);

/** `mixing` may be NULL. */
void cm_fft_avx2_run(cm_fft_avx2 *fft, const cm_complex *in, const cm_fft_mixing *mixing,
                     cm_complex *out);
