// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/fft_rows.h"

CM_ALWAYS_INLINE floats load_fours(const float *const *rows, size_t offset)
{
    return _mm256_loadu2_m128(rows[4] + offset, rows[0] + offset);
}

cm_fft_simd *cm_fft_create_avx2(size_t size, cm_fft_direction direction)
{
    return create_plan(size, direction);
}
