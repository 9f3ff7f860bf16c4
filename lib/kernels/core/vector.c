// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/vector.h"

#include "core/vector_c.h"

void cm_vector_dsp_init(cm_vector_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_vector_dsp){
        .mix = mix_c,
        .copy_and_check = copy_and_check_c,
        .excess = excess_c,
        .variances = variances_c,
        .differentiate = differentiate_c,
        .equalize = equalize_c,
        .equalize_moving = equalize_moving_c,
        .filter = filter_c,
        .combine = combine_c,
    };
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_vector_dsp_init_avx2(dsp);
    if (simd == CM_SIMD_AVX512)
        cm_vector_dsp_init_avx512(dsp);
#else
    (void)simd;
#endif
}

size_t cm_copy_sane(const cm_vector_dsp *dsp, cm_complex *out, const cm_complex *in, size_t count)
{
    const float limit = CM_SANE_LIMIT;
    if (!dsp->copy_and_check(out, in, limit, count))
        return 0;
    size_t bad = 0;
    for (size_t i = 0; i < count; i++) {
        if (!(cm_power(out[i]) < limit * limit)) {
            out[i] = 0;
            bad++;
        }
    }
    return bad;
}
