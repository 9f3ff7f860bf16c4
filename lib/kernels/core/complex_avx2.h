// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* Four interleaved complex floats in a register. */

#include <codedmod/core.h>

#include <immintrin.h>
#include <string.h>

static inline __m256 cm_load4(const cm_complex *from)
{
    return _mm256_loadu_ps((const float *)from);
}

static inline void cm_store4(cm_complex *to, __m256 value)
{
    _mm256_storeu_ps((float *)to, value);
}

static inline __m256 cm_repeat4(const cm_complex *from)
{
    double pair;
    memcpy(&pair, from, sizeof pair);
    return _mm256_castpd_ps(_mm256_set1_pd(pair));
}

static inline __m256 cm_conjugate4(__m256 a)
{
    return _mm256_xor_ps(a, _mm256_setr_ps(0, -0.f, 0, -0.f, 0, -0.f, 0, -0.f));
}

static inline __m256 cm_multiply4(__m256 a, __m256 b)
{
    return _mm256_addsub_ps(_mm256_mul_ps(a, _mm256_moveldup_ps(b)),
                            _mm256_mul_ps(_mm256_permute_ps(a, 0xB1), _mm256_movehdup_ps(b)));
}

/* These two are quicker, but do not round as plain C does. */

static inline __m256 cm_fused4(__m256 a, __m256 b)
{
    return _mm256_fmaddsub_ps(a, _mm256_moveldup_ps(b),
                              _mm256_permute_ps(a, 0xB1) * _mm256_movehdup_ps(b));
}

/** a * conj(b) */
static inline __m256 cm_fused_conjugate4(__m256 a, __m256 b)
{
    return _mm256_fmsubadd_ps(a, _mm256_moveldup_ps(b),
                              _mm256_permute_ps(a, 0xB1) * _mm256_movehdup_ps(b));
}
