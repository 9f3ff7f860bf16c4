// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/complex_avx2.h"
#include "core/floats.h"
#include "core/vector.h"
#include "core/vector_c.h"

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
    if (i == count)
        return;
    // Not by mix_c(): GCC 12 fuses the products of a complex loop, even when told not to contract.
    const __m256i rest = _mm256_cmpgt_epi64(_mm256_set1_epi64x((long long)(count - i)),
                                            _mm256_setr_epi64x(0, 1, 2, 3));
    const __m256 last = _mm256_maskload_ps((const float *)(in + i), rest);
    const __m256 turns = _mm256_maskload_ps((const float *)(phasors + i), rest);
    _mm256_maskstore_ps((float *)(out + i), rest,
                        cm_multiply4(_mm256_xor_ps(_mm256_sub_ps(last, offset), flip), turns));
}

static bool copy_and_check_avx2(cm_complex *out, const cm_complex *in, float limit, size_t count)
{
    const __m256 most = _mm256_set1_ps(limit * limit);
    __m256 beyond = _mm256_setzero_ps();
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const __m256 low = cm_load4(in + i), high = cm_load4(in + i + 4);
        const __m256 real = evens(low, high), imaginary = odds(low, high);
        beyond = _mm256_or_ps(
            beyond, _mm256_cmp_ps(real * real + imaginary * imaginary, most, _CMP_NLT_UQ));
        cm_store4(out + i, low);
        cm_store4(out + i + 4, high);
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

/** Writes eight of in / response, and returns the responses' powers. */
static inline __m256 divide8(cm_complex *out, const __m256 in[2], const __m256 response[2])
{
    const __m256 power = _mm256_hadd_ps(response[0] * response[0], response[1] * response[1]);
    const __m256 scale = 1 / (power + LEAST_POWER); // in the order 0 1 4 5 2 3 6 7
    cm_store4(out, cm_fused_conjugate4(in[0], response[0]) * _mm256_unpacklo_ps(scale, scale));
    cm_store4(out + 4, cm_fused_conjugate4(in[1], response[1]) * _mm256_unpackhi_ps(scale, scale));
    return _mm256_castpd_ps(_mm256_permute4x64_pd(_mm256_castps_pd(power), 0xD8));
}

static void equalize_avx2(cm_complex *out, float *weights, const cm_complex *in,
                          const cm_complex *response, const float *trust, size_t count)
{
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const __m256 cells[2] = {cm_load4(in + i), cm_load4(in + i + 4)};
        const __m256 responses[2] = {cm_load4(response + i), cm_load4(response + i + 4)};
        _mm256_storeu_ps(weights + i,
                         divide8(out + i, cells, responses) * _mm256_loadu_ps(trust + i));
    }
    equalize_c(out + i, weights + i, in + i, response + i, trust + i, count - i);
}

static void differentiate_avx2(cm_complex *out, const cm_complex *in, cm_complex *references,
                               const cm_complex *corrections, const cm_complex *turns, size_t count)
{
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        const __m256 now = cm_load4(in + i), change = cm_fused4(cm_load4(references + i), now);
        cm_store4(references + i, cm_fused_conjugate4(cm_load4(corrections + i), now));
        cm_store4(out + i, cm_fused_conjugate4(change, cm_load4(turns + i)));
    }
    differentiate_c(out + i, in + i, references + i, corrections + i, turns + i, count - i);
}

static void equalize_moving_avx2(cm_complex *out, float *weights, const cm_complex *in,
                                 const cm_moving_response *response, size_t count)
{
    const cm_moving_response moving = *response; // a copy, which the stores cannot alias
    const __m256 share = _mm256_set1_ps(moving.share);
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        __m256 cells[2], responses[2];
        for (size_t half = 0, at = i; half < 2; half++, at += 4) {
            const __m256 turn = cm_load4(moving.turns + at), before = cm_load4(moving.before + at);
            cells[half] = cm_fused4(cm_load4(in + at), turn);
            cm_store4(moving.turns + at, cm_fused4(cm_load4(moving.steps + at), turn));
            responses[half] = _mm256_fmadd_ps(cm_load4(moving.after + at) - before, share, before);
        }
        _mm256_storeu_ps(weights + i, divide8(out + i, cells, responses) *
                                          _mm256_loadu_ps(moving.trust + i) * moving.precision);
    }
    equalize_moving_from(i, out, weights, in, moving, count);
}

/*
 * The last two loops keep a run of outputs in registers. It is inlined with a constant number of
 * them, whose sums overlap in the processor. The last run overlaps the one before, and under four
 * outputs are masked, so that every output is rounded alike wherever it lies.
 */

static inline __m256i first_lanes(size_t count)
{
    return _mm256_cmpgt_epi64(_mm256_set1_epi64x((long long)count), _mm256_setr_epi64x(0, 1, 2, 3));
}

/** `mask` may be NULL. */
static inline __m256 load_masked(const cm_complex *from, const __m256i *mask)
{
    return mask ? _mm256_maskload_ps((const float *)from, *mask) : cm_load4(from);
}

/** Adds so many taps, four apart. They need the same inputs a register later, which saves loads. */
CM_ALWAYS_INLINE void add_taps(__m256 *sum, size_t registers, const cm_complex *in,
                               const __m256i *mask, const float *taps, size_t tap_count)
{
#pragma GCC unroll 10
    for (size_t i = 0; i < registers + tap_count - 1; i++) {
        const __m256 x = load_masked(in + 4 * i, mask);
        for (size_t t = 0; t < tap_count; t++)
            if (t <= i && i - t < registers)
                sum[i - t] = _mm256_fmadd_ps(x, _mm256_set1_ps(taps[4 * t]), sum[i - t]);
    }
}

CM_ALWAYS_INLINE void filter_run(cm_complex *out, const cm_complex *in, const __m256i *mask,
                                 const float *taps, size_t tap_count, size_t registers)
{
    enum { SHARING = 3 }; // taps; with eight sums, more would not fit in the registers
    __m256 sum[8];
    for (size_t i = 0; i < registers; i++)
        sum[i] = _mm256_setzero_ps();
    size_t done = 0;
    for (; done + 4 * SHARING <= tap_count; done += 4 * SHARING)
        for (size_t t = done; t < done + 4; t++)
            add_taps(sum, registers, in + t, mask, taps + t, SHARING);
    for (size_t t = done; t < tap_count; t++)
        add_taps(sum, registers, in + t, mask, taps + t, 1);
    if (mask)
        _mm256_maskstore_ps((float *)out, *mask, sum[0]);
    for (size_t i = 0; !mask && i < registers; i++)
        cm_store4(out + 4 * i, sum[i]);
}

static void filter_avx2(cm_complex *out, const cm_complex *in, const float *taps, size_t tap_count,
                        size_t count)
{
    if (count < 4) {
        const __m256i mask = first_lanes(count);
        filter_run(out, in, &mask, taps, tap_count, 1);
        return;
    }
    const size_t width = count >= 32 ? 32 : count >= 16 ? 16 : 4;
    for (size_t i = 0; i < count; i += width) {
        const size_t at = CM_MIN(i, count - width);
        if (width == 32)
            filter_run(out + at, in + at, NULL, taps, tap_count, 8);
        else if (width == 16)
            filter_run(out + at, in + at, NULL, taps, tap_count, 4);
        else
            filter_run(out + at, in + at, NULL, taps, tap_count, 1);
    }
}

CM_ALWAYS_INLINE void combine_run(cm_complex *out, const cm_complex *in, size_t stride,
                                  const float *taps, size_t tap_count, size_t registers)
{
    __m256 by_real[6], by_imaginary[6];
    for (size_t i = 0; i < registers; i++)
        by_real[i] = by_imaginary[i] = _mm256_setzero_ps();
#pragma GCC unroll 2
    for (size_t t = 0; t < tap_count; t++) {
        const __m256 real = _mm256_set1_ps(taps[2 * t]),
                     imaginary = _mm256_set1_ps(taps[2 * t + 1]);
        for (size_t i = 0; i < registers; i++) {
            const __m256 x = cm_load4(in + t * stride + 4 * i);
            by_real[i] = _mm256_fmadd_ps(x, real, by_real[i]);
            by_imaginary[i] = _mm256_fmadd_ps(x, imaginary, by_imaginary[i]);
        }
    }
    for (size_t i = 0; i < registers; i++)
        cm_store4(out + 4 * i, join_parts(by_real[i], by_imaginary[i]));
}

static void combine_few(cm_complex *out, const cm_complex *in, size_t stride, const float *taps,
                        size_t tap_count, size_t count)
{
    const __m256i mask = first_lanes(count);
    __m256 by_real = _mm256_setzero_ps(), by_imaginary = by_real;
    for (size_t t = 0; t < tap_count; t++) {
        const __m256 x = _mm256_maskload_ps((const float *)(in + t * stride), mask);
        by_real = _mm256_fmadd_ps(x, _mm256_set1_ps(taps[2 * t]), by_real);
        by_imaginary = _mm256_fmadd_ps(x, _mm256_set1_ps(taps[2 * t + 1]), by_imaginary);
    }
    _mm256_maskstore_ps((float *)out, mask, join_parts(by_real, by_imaginary));
}

static void combine_avx2(cm_complex *out, const cm_complex *in, size_t stride,
                         const cm_complex *taps, size_t tap_count, size_t count)
{
    const float *parts = (const float *)taps;
    if (count < 4) {
        combine_few(out, in, stride, parts, tap_count, count);
        return;
    }
    for (size_t i = 0; i < count;) {
        // Fewer than four registers wait for their own sums, so a rest of five or six is one run.
        const size_t left = (count - i + 3) / 4;
        const size_t registers = CM_MIN(left <= 6 ? left : 4, count / 4);
        const size_t at = CM_MIN(i, count - 4 * registers);
        if (registers == 4)
            combine_run(out + at, in + at, stride, parts, tap_count, 4);
        else if (registers == 6)
            combine_run(out + at, in + at, stride, parts, tap_count, 6);
        else if (registers == 5)
            combine_run(out + at, in + at, stride, parts, tap_count, 5);
        else if (registers == 3)
            combine_run(out + at, in + at, stride, parts, tap_count, 3);
        else if (registers == 2)
            combine_run(out + at, in + at, stride, parts, tap_count, 2);
        else
            combine_run(out + at, in + at, stride, parts, tap_count, 1);
        i = at + 4 * registers;
    }
}

void cm_vector_dsp_init_avx2(cm_vector_dsp *dsp)
{
    dsp->differentiate = differentiate_avx2;
    dsp->equalize = equalize_avx2;
    dsp->filter = filter_avx2;
    dsp->combine = combine_avx2;
    dsp->equalize_moving = equalize_moving_avx2;
    dsp->mix = mix_avx2;
    dsp->copy_and_check = copy_and_check_avx2;
    dsp->excess = excess_avx2;
    dsp->variances = variances_avx2;
}
