// SPDX-License-Identifier: GPL-3.0-or-later
/* What fft_rows.h needs of a register, as in fft_avx2.c. */
#include "core/simd.h"

#include <immintrin.h>

enum { LANES = 16 };

typedef __m512 floats;

CM_ALWAYS_INLINE floats all(float value)
{
    return _mm512_set1_ps(value);
}

CM_ALWAYS_INLINE floats multiply_add(floats a, floats b, floats c)
{
    return _mm512_fmadd_ps(a, b, c);
}

CM_ALWAYS_INLINE floats flip_signs(floats a, floats signs)
{
    return _mm512_xor_ps(a, signs);
}

CM_ALWAYS_INLINE floats evens(floats a, floats b)
{
    return _mm512_shuffle_ps(a, b, _MM_SHUFFLE(2, 0, 2, 0));
}

CM_ALWAYS_INLINE floats odds(floats a, floats b)
{
    return _mm512_shuffle_ps(a, b, _MM_SHUFFLE(3, 1, 3, 1));
}

CM_ALWAYS_INLINE floats zip_low(floats a, floats b)
{
    return _mm512_unpacklo_ps(a, b);
}

CM_ALWAYS_INLINE floats zip_high(floats a, floats b)
{
    return _mm512_unpackhi_ps(a, b);
}

CM_ALWAYS_INLINE floats load_fours(const float *const *rows, size_t offset)
{
    floats fours = _mm512_broadcast_f32x4(_mm_loadu_ps(rows[0] + offset));
    for (size_t i = 4; i < LANES; i += 4)
        fours = _mm512_mask_broadcast_f32x4(fours, (__mmask16)(0xF << i),
                                            _mm_loadu_ps(rows[i] + offset));
    return fours;
}

#include "core/fft_rows.h"

cm_fft_simd *cm_fft_create_avx512(size_t size, cm_fft_direction direction)
{
    return create_plan(size, direction);
}
