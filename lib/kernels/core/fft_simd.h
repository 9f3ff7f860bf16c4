// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/fft.h"

/** The least powers of two that each instruction set transforms. */
enum { CM_FFT_LEAST_AVX2 = 128, CM_FFT_LEAST_AVX512 = 256 };

/** The start of a plan of fft_rows.h. Release it with free(). */
typedef struct cm_fft_simd {
    /** `mixing` may be NULL. */
    void (*run)(struct cm_fft_simd *plan, const cm_complex *in, const cm_fft_mixing *mixing,
                cm_complex *out);
} cm_fft_simd;

/* NULL when memory ran out. */
cm_fft_simd *cm_fft_create_avx2(size_t size, cm_fft_direction direction);
cm_fft_simd *cm_fft_create_avx512(size_t size, cm_fft_direction direction);
