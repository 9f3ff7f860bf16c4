// SPDX-License-Identifier: GPL-3.0-or-later
/* combine() of vector_avx2.c at twice the width. A run's last register is masked. */
#include "core/floats.h"
#include "core/maths.h"
#include "core/vector.h"

enum { WIDTH = 8, MOST_REGISTERS = 4 };

/** Inlined with a constant number of registers, of which the last holds `rest` outputs. */
CM_ALWAYS_INLINE void combine_run(cm_complex *out, const cm_complex *in, size_t stride,
                                  const float *taps, size_t tap_count, size_t registers,
                                  size_t rest)
{
    __m512 by_real[MOST_REGISTERS], by_imaginary[MOST_REGISTERS];
    __mmask16 masks[MOST_REGISTERS];
    for (size_t i = 0; i < registers; i++) {
        by_real[i] = by_imaginary[i] = _mm512_setzero_ps();
        masks[i] = (__mmask16)((1u << 2 * (i + 1 < registers ? WIDTH : rest)) - 1);
    }
#pragma GCC unroll 2
    for (size_t t = 0; t < tap_count; t++) {
        const __m512 real = _mm512_set1_ps(taps[2 * t]),
                     imaginary = _mm512_set1_ps(taps[2 * t + 1]);
        for (size_t i = 0; i < registers; i++) {
            const __m512 x = _mm512_maskz_loadu_ps(masks[i], in + t * stride + WIDTH * i);
            by_real[i] = _mm512_fmadd_ps(x, real, by_real[i]);
            by_imaginary[i] = _mm512_fmadd_ps(x, imaginary, by_imaginary[i]);
        }
    }
    for (size_t i = 0; i < registers; i++)
        _mm512_mask_storeu_ps(out + WIDTH * i, masks[i], join_parts(by_real[i], by_imaginary[i]));
}

static void combine_avx512(cm_complex *out, const cm_complex *in, size_t stride,
                           const cm_complex *taps, size_t tap_count, size_t count)
{
    const float *parts = (const float *)taps;
    for (size_t at = 0; at < count; at += MOST_REGISTERS * WIDTH) {
        const size_t run = CM_MIN(count - at, (size_t)MOST_REGISTERS * WIDTH);
        const size_t rest = (run - 1) % WIDTH + 1;
        if (run > 3 * WIDTH)
            combine_run(out + at, in + at, stride, parts, tap_count, 4, rest);
        else if (run > 2 * WIDTH)
            combine_run(out + at, in + at, stride, parts, tap_count, 3, rest);
        else if (run > WIDTH)
            combine_run(out + at, in + at, stride, parts, tap_count, 2, rest);
        else
            combine_run(out + at, in + at, stride, parts, tap_count, 1, rest);
    }
}

void cm_vector_dsp_init_avx512(cm_vector_dsp *dsp)
{
    dsp->combine = combine_avx512;
}
