// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/fft_rows.h"

CM_ALWAYS_INLINE floats load_fours(const float *const *rows, size_t offset)
{
    floats fours = _mm512_broadcast_f32x4(_mm_loadu_ps(rows[0] + offset));
    for (size_t i = 4; i < LANES; i += 4)
        fours = _mm512_mask_broadcast_f32x4(fours, (__mmask16)(0xF << i),
                                            _mm_loadu_ps(rows[i] + offset));
    return fours;
}

cm_fft_simd *cm_fft_create_avx512(size_t size, cm_fft_direction direction)
{
    return create_plan(size, direction);
}
