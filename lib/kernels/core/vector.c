// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/vector.h"

#include "core/vector_c.h"

static void variances_c(float *out, const cm_complex *in, size_t blocks)
{
    const float *parts = (const float *)in;
    for (size_t block = 0; block < blocks; block++) {
        float sum[8] = {0}, energy[8] = {0};
        for (int i = 0; i < CM_VARIANCE_BLOCK; i += 4, parts += 8) {
            for (int lane = 0; lane < 8; lane++) {
                sum[lane] += parts[lane];
                energy[lane] += parts[lane] * parts[lane];
            }
        }
        out[block] = variance_of_lanes(sum, energy, CM_VARIANCE_BLOCK);
    }
}

void cm_vector_dsp_init(cm_vector_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_vector_dsp){
        .multiply = multiply_c,
        .multiply_conjugate = multiply_conjugate_c,
        .differentiate = differentiate_c,
        .scale = scale_c,
        .mix = mix_c,
        .copy_and_check = copy_and_check_c,
        .variances = variances_c,
        .equalize = equalize_c,
        .filter = filter_c,
        .combine = combine_c,
    };
#ifdef CM_HAVE_AVX2
    if (simd == CM_SIMD_AVX2)
        cm_vector_dsp_init_avx2(dsp);
#else
    (void)simd;
#endif
}

size_t cm_copy_sane(const cm_vector_dsp *dsp, cm_complex *out, const cm_complex *in, size_t count)
{
    const float limit = 1e12f; // above any 32-bit converter; sums of powers still fit a float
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
