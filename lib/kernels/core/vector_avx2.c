// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/complex_avx2.h"
#include "core/vector.h"
#include "core/vector_c.h"

static void multiply_avx2(cm_complex *out, const cm_complex *a, const cm_complex *b, size_t count)
{
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        cm_store4(out + i, cm_multiply4(cm_load4(a + i), cm_load4(b + i)));
    multiply_c(out + i, a + i, b + i, count - i);
}

static void multiply_conjugate_avx2(cm_complex *out, const cm_complex *a, const cm_complex *b,
                                    size_t count)
{
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        cm_store4(out + i, cm_multiply4(cm_load4(a + i), cm_conjugate4(cm_load4(b + i))));
    multiply_conjugate_c(out + i, a + i, b + i, count - i);
}

static void differentiate_avx2(cm_complex *out, const cm_complex *now, const cm_complex *before,
                               const cm_complex *a, const cm_complex *b, size_t count)
{
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        const __m256 change = cm_multiply4(cm_load4(now + i), cm_conjugate4(cm_load4(before + i)));
        cm_store4(out + i, cm_multiply4(cm_multiply4(change, cm_load4(a + i)),
                                        cm_conjugate4(cm_load4(b + i))));
    }
    differentiate_c(out + i, now + i, before + i, a + i, b + i, count - i);
}

static void scale_avx2(cm_complex *out, const cm_complex *in, const cm_complex *factor,
                       size_t count)
{
    const __m256 value = cm_repeat4(factor);
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        cm_store4(out + i, cm_multiply4(cm_load4(in + i), value));
    scale_c(out + i, in + i, factor, count - i);
}

static void mix_avx2(cm_complex *out, const cm_complex *in, const cm_complex *dc, bool invert,
                     const cm_complex *phasors, size_t count)
{
    const __m256 offset = cm_repeat4(dc);
    const __m256 flip = invert ? cm_conjugate4(_mm256_setzero_ps()) : _mm256_setzero_ps();
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        const __m256 centred = _mm256_xor_ps(_mm256_sub_ps(cm_load4(in + i), offset), flip);
        cm_store4(out + i, cm_multiply4(centred, cm_load4(phasors + i)));
    }
    mix_c(out + i, in + i, dc, invert, phasors + i, count - i);
}

static bool copy_and_check_avx2(cm_complex *out, const cm_complex *in, float limit, size_t count)
{
    const __m256 most = _mm256_set1_ps(limit * limit);
    __m256 beyond = _mm256_setzero_ps();
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        const __m256 value = cm_load4(in + i), squares = _mm256_mul_ps(value, value);
        const __m256 power = _mm256_add_ps(squares, _mm256_permute_ps(squares, 0xB1));
        beyond = _mm256_or_ps(beyond, _mm256_cmp_ps(power, most, _CMP_NLT_UQ));
        cm_store4(out + i, value);
    }
    return copy_and_check_c(out + i, in + i, limit, count - i) || _mm256_movemask_ps(beyond);
}

static bool excess_avx2(cm_complex *out, const cm_complex *in, float limit, size_t count)
{
    __m256 most = _mm256_setzero_ps();
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const __m256 low = cm_load4(in + i), high = cm_load4(in + i + 4);
        const __m256 power = _mm256_hadd_ps(low * low, high * high); // 0 1 4 5 2 3 6 7
        const __m256 share = _mm256_max_ps(1 - limit / _mm256_sqrt_ps(power), _mm256_setzero_ps());
        most = _mm256_max_ps(most, share);
        cm_store4(out + i, low * _mm256_unpacklo_ps(share, share));
        cm_store4(out + i + 4, high * _mm256_unpackhi_ps(share, share));
    }
    return excess_c(out + i, in + i, limit, count - i) ||
           _mm256_movemask_ps(_mm256_cmp_ps(most, _mm256_setzero_ps(), _CMP_GT_OQ));
}

/** variance_of_lanes(), for four blocks at once. */
static inline __m128 variances4(const __m256 *sums, const __m256 *energies)
{
    __m128 sum[4], energy[4];
    for (int b = 0; b < 4; b++) {
        sum[b] = _mm256_castps256_ps128(sums[b]) + _mm256_extractf128_ps(sums[b], 1);
        energy[b] = _mm256_castps256_ps128(energies[b]) + _mm256_extractf128_ps(energies[b], 1);
    }
    _MM_TRANSPOSE4_PS(sum[0], sum[1], sum[2], sum[3]);
    _MM_TRANSPOSE4_PS(energy[0], energy[1], energy[2], energy[3]);
    const __m128 real = sum[0] + sum[2], imaginary = sum[1] + sum[3];
    const __m128 total = (energy[0] + energy[2]) + (energy[1] + energy[3]);
    return _mm_max_ps(total - (real * real + imaginary * imaginary) / (float)CM_VARIANCE_BLOCK,
                      total * CM_VARIANCE_FLOOR);
}

static void variances_avx2(float *out, const cm_complex *in, size_t blocks)
{
    size_t block = 0;
    for (; block + 4 <= blocks; block += 4, in += 4 * CM_VARIANCE_BLOCK) {
        __m256 sums[4] = {0}, energies[4] = {0};
#pragma GCC unroll 2
        for (int i = 0; i < CM_VARIANCE_BLOCK; i += 4) {
            for (int b = 0; b < 4; b++) {
                const __m256 value = cm_load4(in + b * CM_VARIANCE_BLOCK + i);
                sums[b] += value;
                energies[b] += value * value;
            }
        }
        _mm_storeu_ps(out + block, variances4(sums, energies));
    }
    variances_c(out + block, in, blocks - block);
}

static void equalize_avx2(cm_complex *out, float *weights, const cm_complex *in,
                          const cm_complex *response, const float *trust, size_t count)
{
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const __m256 low = cm_load4(response + i), high = cm_load4(response + i + 4);
        const __m256 power =
            _mm256_hadd_ps(_mm256_mul_ps(low, low), _mm256_mul_ps(high, high)); // 0 1 4 5 2 3 6 7
        const __m256 scale =
            _mm256_div_ps(_mm256_set1_ps(1), _mm256_add_ps(power, _mm256_set1_ps(LEAST_POWER)));
        cm_store4(out + i, _mm256_mul_ps(cm_multiply4(cm_load4(in + i), cm_conjugate4(low)),
                                         _mm256_unpacklo_ps(scale, scale)));
        cm_store4(out + i + 4,
                  _mm256_mul_ps(cm_multiply4(cm_load4(in + i + 4), cm_conjugate4(high)),
                                _mm256_unpackhi_ps(scale, scale)));
        const __m256 ordered =
            _mm256_castpd_ps(_mm256_permute4x64_pd(_mm256_castps_pd(power), 0xD8));
        _mm256_storeu_ps(weights + i, _mm256_mul_ps(ordered, _mm256_loadu_ps(trust + i)));
    }
    equalize_c(out + i, weights + i, in + i, response + i, trust + i, count - i);
}

/** Inlined with a constant number of `registers`, whose sums overlap in the processor. */
static inline void filter_run(cm_complex *out, const cm_complex *in, const float *taps,
                              size_t tap_count, size_t registers)
{
    __m256 sum[8] = {0};
    for (size_t t = 0; t < tap_count; t++) {
        const __m256 tap = _mm256_set1_ps(taps[t]);
        for (size_t i = 0; i < registers; i++)
            sum[i] = _mm256_add_ps(sum[i], _mm256_mul_ps(cm_load4(in + t + 4 * i), tap));
    }
    for (size_t i = 0; i < registers; i++)
        cm_store4(out + 4 * i, sum[i]);
}

static void filter_avx2(cm_complex *out, const cm_complex *in, const float *taps, size_t tap_count,
                        size_t count)
{
    // A last run that overlaps the one before is quicker than narrow ones.
    const size_t width = count >= 32 ? 32 : 4;
    for (size_t i = 0; count >= width && i < count; i += width) {
        const size_t at = CM_MIN(i, count - width);
        if (width == 32)
            filter_run(out + at, in + at, taps, tap_count, 8);
        else
            filter_run(out + at, in + at, taps, tap_count, 1);
    }
    if (count < width)
        filter_c(out, in, taps, tap_count, count);
}

static inline void combine_run(cm_complex *out, const cm_complex *in, size_t stride,
                               const float *taps, size_t tap_count, size_t registers)
{
    __m256 by_real[4] = {0}, by_imaginary[4] = {0};
    for (size_t t = 0; t < tap_count; t++) {
        const __m256 real = _mm256_set1_ps(taps[2 * t]),
                     imaginary = _mm256_set1_ps(taps[2 * t + 1]);
        for (size_t i = 0; i < registers; i++) {
            const __m256 x = cm_load4(in + t * stride + 4 * i);
            by_real[i] = _mm256_add_ps(by_real[i], _mm256_mul_ps(x, real));
            by_imaginary[i] = _mm256_add_ps(by_imaginary[i], _mm256_mul_ps(x, imaginary));
        }
    }
    for (size_t i = 0; i < registers; i++)
        cm_store4(out + 4 * i,
                  _mm256_addsub_ps(by_real[i], _mm256_permute_ps(by_imaginary[i], 0xB1)));
}

static void combine_avx2(cm_complex *out, const cm_complex *in, size_t stride,
                         const cm_complex *taps, size_t tap_count, size_t count)
{
    if (count < 4) {
        combine_c(out, in, stride, taps, tap_count, count);
        return;
    }
    for (size_t i = 0; i < count;) {
        // The last run may overlap the one before.
        const size_t registers = CM_MIN(CM_MIN((count - i + 3) / 4, count / 4), 4),
                     at = CM_MIN(i, count - 4 * registers);
        if (registers == 4)
            combine_run(out + at, in + at, stride, (const float *)taps, tap_count, 4);
        else if (registers == 3)
            combine_run(out + at, in + at, stride, (const float *)taps, tap_count, 3);
        else if (registers == 2)
            combine_run(out + at, in + at, stride, (const float *)taps, tap_count, 2);
        else
            combine_run(out + at, in + at, stride, (const float *)taps, tap_count, 1);
        i = at + 4 * registers;
    }
}

void cm_vector_dsp_init_avx2(cm_vector_dsp *dsp)
{
    dsp->equalize = equalize_avx2;
    dsp->filter = filter_avx2;
    dsp->combine = combine_avx2;
    dsp->differentiate = differentiate_avx2;
    dsp->multiply = multiply_avx2;
    dsp->multiply_conjugate = multiply_conjugate_avx2;
    dsp->scale = scale_avx2;
    dsp->mix = mix_avx2;
    dsp->copy_and_check = copy_and_check_avx2;
    dsp->excess = excess_avx2;
    dsp->variances = variances_avx2;
}
