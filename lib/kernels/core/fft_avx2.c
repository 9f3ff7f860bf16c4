// SPDX-License-Identifier: GPL-3.0-or-later
/* What fft_rows.h needs of a register. Shuffles work within each run of four floats. */
#include "core/simd.h"

#include <immintrin.h>

enum { LANES = 8 };

typedef __m256 floats;

CM_ALWAYS_INLINE floats all(float value)
{
    return _mm256_set1_ps(value);
}

/** a b + c */
CM_ALWAYS_INLINE floats multiply_add(floats a, floats b, floats c)
{
    return _mm256_fmadd_ps(a, b, c);
}

CM_ALWAYS_INLINE floats flip_signs(floats a, floats signs)
{
    return _mm256_xor_ps(a, signs);
}

/** a0 a2 b0 b2 */
CM_ALWAYS_INLINE floats evens(floats a, floats b)
{
    return _mm256_shuffle_ps(a, b, _MM_SHUFFLE(2, 0, 2, 0));
}

/** a1 a3 b1 b3 */
CM_ALWAYS_INLINE floats odds(floats a, floats b)
{
    return _mm256_shuffle_ps(a, b, _MM_SHUFFLE(3, 1, 3, 1));
}

/** a0 b0 a1 b1 */
CM_ALWAYS_INLINE floats zip_low(floats a, floats b)
{
    return _mm256_unpacklo_ps(a, b);
}

/** a2 b2 a3 b3 */
CM_ALWAYS_INLINE floats zip_high(floats a, floats b)
{
    return _mm256_unpackhi_ps(a, b);
}

/** The four floats from `offset` on, of every fourth row. */
CM_ALWAYS_INLINE floats load_fours(const float *const *rows, size_t offset)
{
    return _mm256_loadu2_m128(rows[4] + offset, rows[0] + offset);
}

#include "core/fft_rows.h"

cm_fft_simd *cm_fft_create_avx2(size_t size, cm_fft_direction direction)
{
    return create_plan(size, direction);
}
