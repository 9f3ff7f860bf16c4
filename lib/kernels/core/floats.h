// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * A register of floats, as wide as the file is compiled for: AVX2 or AVX-512. A loop written with
 * these serves both. Shuffles work within each run of four floats.
 */
#include "core/simd.h"

#include <codedmod/core.h>

#include <immintrin.h>

#ifdef __AVX512F__
typedef __m512 floats;
#define ON_FLOATS(operation) _mm512_##operation##_ps
#else
typedef __m256 floats;
#define ON_FLOATS(operation) _mm256_##operation##_ps
#endif

enum { LANES = sizeof(floats) / sizeof(float) };

CM_ALWAYS_INLINE floats all(float value)
{
    return ON_FLOATS(set1)(value);
}

CM_ALWAYS_INLINE floats load_floats(const cm_complex *from)
{
    return ON_FLOATS(loadu)((const float *)from);
}

CM_ALWAYS_INLINE void store_floats(cm_complex *to, floats value)
{
    ON_FLOATS(storeu)((float *)to, value);
}

/** a b + c */
CM_ALWAYS_INLINE floats multiply_add(floats a, floats b, floats c)
{
    return ON_FLOATS(fmadd)(a, b, c);
}

CM_ALWAYS_INLINE floats flip_signs(floats a, floats signs)
{
    return ON_FLOATS(xor)(a, signs);
}

/** a0 a2 b0 b2 */
CM_ALWAYS_INLINE floats evens(floats a, floats b)
{
    return ON_FLOATS(shuffle)(a, b, _MM_SHUFFLE(2, 0, 2, 0));
}

/** a1 a3 b1 b3 */
CM_ALWAYS_INLINE floats odds(floats a, floats b)
{
    return ON_FLOATS(shuffle)(a, b, _MM_SHUFFLE(3, 1, 3, 1));
}

/** a0 b0 a1 b1 */
CM_ALWAYS_INLINE floats zip_low(floats a, floats b)
{
    return ON_FLOATS(unpacklo)(a, b);
}

/** a2 b2 a3 b3 */
CM_ALWAYS_INLINE floats zip_high(floats a, floats b)
{
    return ON_FLOATS(unpackhi)(a, b);
}

/** Complex sums, from those of the inputs times the taps' real parts and their imaginary parts. */
CM_ALWAYS_INLINE floats join_parts(floats by_real, floats by_imaginary)
{
    const floats swapped = ON_FLOATS(permute)(by_imaginary, _MM_SHUFFLE(2, 3, 0, 1));
#ifdef __AVX512F__
    return _mm512_fmaddsub_ps(by_real, all(1), swapped); // it has no addsub
#else
    return _mm256_addsub_ps(by_real, swapped);
#endif
}
