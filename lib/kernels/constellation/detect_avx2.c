// SPDX-License-Identifier: GPL-3.0-or-later
/* detect_c.h, for the eight points that share one byte of each plane. */

#include "constellation/detect_c.h"

#include "core/floats.h"

static inline __m256 magnitude(__m256 value)
{
    return _mm256_andnot_ps(all(-0.f), value);
}

static inline __m256 less(__m256 a, __m256 b)
{
    return _mm256_cmp_ps(a, b, _CMP_LT_OQ);
}

/** The real or the imaginary parts of eight points. */
static inline __m256 axis_of(const cm_complex *points, bool imaginary)
{
    const float *parts = (const float *)points;
    const __m256 low = _mm256_loadu2_m128(parts + 8, parts),
                 high = _mm256_loadu2_m128(parts + 12, parts + 4);
    return imaginary ? odds(low, high) : evens(low, high);
}

/** Bit i of the byte, in the sign of lane i. The other bits of the lanes are arbitrary. */
static inline __m256 signs_of(uint8_t byte)
{
    return _mm256_castsi256_ps(
        _mm256_sllv_epi32(_mm256_set1_epi8((char)byte), _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0)));
}

static inline __m256 negate_by(__m256 value, __m256 signs)
{
    return _mm256_xor_ps(value, _mm256_and_ps(signs, all(-0.f)));
}

static inline __m256 axis_soft8(const qam_axis *axis, __m256 coordinate, __m256 offset)
{
    const __m256 t = all(axis->origin) - coordinate * all(axis->slope) - offset;
    const __m256i pair =
        _mm256_cvttps_epi32(_mm256_min_ps(_mm256_max_ps(t, all(0)), all(axis->last_pair)));
    return _mm256_xor_ps((_mm256_cvtepi32_ps(pair) + all(0.5f) - t) * all(axis->gain),
                         _mm256_castsi256_ps(_mm256_slli_epi32(pair, 31)));
}

static inline __m256 join_axes8(const cm_detection *job, size_t byte, __m256 a, __m256 b)
{
    if (job->level % 2)
        return a + negate_by(b, signs_of(job->planes[job->level - 1][byte]));
    return negate_by(_mm256_min_ps(magnitude(a), magnitude(b)), _mm256_xor_ps(a, b));
}

/** The offsets of eight points' subsets along an axis: `bits` is the digit above `offset`. */
static inline __m256i push_digit(__m256i offset, unsigned bits, int place)
{
    const __m256i digits = _mm256_srlv_epi32(_mm256_set1_epi32((int)(bits << place)),
                                             _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    return _mm256_or_si256(offset, _mm256_and_si256(digits, _mm256_set1_epi32(1 << place)));
}

static inline __m256 qam_soft8(const cm_detection *job, const qam_axis *axis, int digits,
                               size_t byte, __m256 x, __m256 y)
{
    __m256i u = _mm256_setzero_si256(), v = u;
    for (int place = 0; place < digits; place++) {
        const uint8_t sum = job->planes[2 * place][byte], bit = job->planes[2 * place + 1][byte];
        u = push_digit(u, bit, place);
        v = push_digit(v, bit ^ sum, place);
    }
    const __m256 unit = all(1 / (float)(1 << digits));
    return join_axes8(job, byte, axis_soft8(axis, x, _mm256_cvtepi32_ps(u) * unit),
                      axis_soft8(axis, y, _mm256_cvtepi32_ps(v) * unit));
}

static inline __m256 gray_soft8(__m256 coordinate, float spacing, int side, int folds)
{
    __m256 t = coordinate * all(2 / spacing);
    for (int fold = 1; fold <= folds; fold++)
        t = magnitude(t) - all((float)(side >> fold));
    return t * all(spacing * spacing);
}

static inline __m256 psk8_soft8(const cm_detection *job, size_t byte, __m256 x, __m256 y)
{
    const __m256 rising = (x + y) * all((float)M_SQRT1_2),
                 falling = (y - x) * all((float)M_SQRT1_2);
    if (job->level == 0)
        return all(2) * (_mm256_max_ps(magnitude(x), magnitude(y)) -
                         _mm256_max_ps(magnitude(rising), magnitude(falling)));
    const __m256 odd = signs_of(job->planes[0][byte]);
    const __m256 along = _mm256_blendv_ps(x, rising, odd),
                 across = _mm256_blendv_ps(y, falling, odd);
    if (job->level == 1)
        return all(2) * (magnitude(along) - magnitude(across));
    return all(4) * _mm256_blendv_ps(along, across, signs_of(job->planes[1][byte]));
}

/**
 * Inlined for each shape and count of `digits`, so that the loop holds no such choice. The digits
 * of an axis that count are those below the level, and with Gray labels those above it.
 */
CM_ALWAYS_INLINE void detect_shape(const cm_detection job, cm_shape shape, int digits, float *soft,
                                   uint8_t *restrict bits)
{
    const qam_axis axis = qam_axis_of(job.constellation, job.level);
    const float spacing = job.constellation->spacing;
    const int side = job.constellation->side;
    for (size_t byte = 0; byte < job.count / 8; byte++) {
        const __m256 x = axis_of(job.points + 8 * byte, false),
                     y = axis_of(job.points + 8 * byte, true);
        const __m256 size = magnitude(x) + magnitude(y);
        __m256 value, sane = less(size, all(CM_SOFT_LIMIT));
        if (shape == CM_BPSK) {
            value = all(4) * x;
        } else if (shape == CM_QPSK) {
            value = join_axes8(&job, byte, x, y) * all((float)(2 * M_SQRT2));
        } else if (shape == CM_8PSK) {
            value = psk8_soft8(&job, byte, x, y);
        } else {
            value = shape == CM_QAM ? qam_soft8(&job, &axis, digits, byte, x, y)
                                    : gray_soft8(job.level % 2 ? y : x, spacing, side, digits);
            sane = _mm256_and_ps(sane, less(all(0), size));
        }
        if (job.weights) {
            const __m256 weight = _mm256_loadu_ps(job.weights + 8 * byte);
            value *= weight;
            sane = _mm256_and_ps(sane, _mm256_and_ps(less(all(0), weight),
                                                     less(magnitude(value), all(CM_SOFT_LIMIT))));
        }
        value = _mm256_and_ps(value, sane);
        _mm256_storeu_ps(soft + 8 * byte, value);
        bits[byte] = (uint8_t)_mm256_movemask_ps(less(value, all(0)));
    }
}

CM_ALWAYS_INLINE void detect_qam(const cm_detection *job, cm_shape shape, int digits, float *soft,
                                 uint8_t *bits)
{
    if (digits == 0)
        detect_shape(*job, shape, 0, soft, bits);
    else if (digits == 1)
        detect_shape(*job, shape, 1, soft, bits);
    else if (digits == 2)
        detect_shape(*job, shape, 2, soft, bits);
    else
        detect_shape(*job, shape, 3, soft, bits);
}

/** All ones, if eight points and weights are so far from 0 and the limit that no check could fail.
 */
static inline __m256 are_tame(const cm_complex *points, __m256 weights)
{
    const __m256 limit = all(1e12f); // its square, times any gain, is below CM_SOFT_LIMIT
    const __m256 sizes = magnitude(axis_of(points, false)) + magnitude(axis_of(points, true));
    // A NaN in either spoils the sum.
    return _mm256_and_ps(less(all(0), _mm256_min_ps(sizes, weights)), less(sizes + weights, limit));
}

/**
 * A Gray level, without the checks of each value. With `first` it also returns whether all points
 * and weights were tame; otherwise it returns true. Inlined for each kind of level.
 */
CM_ALWAYS_INLINE bool detect_tame_axis(const cm_detection job, int folds, bool first, float *soft,
                                       uint8_t *restrict bits)
{
    const float spacing = job.constellation->spacing;
    const int side = job.constellation->side;
    const bool of_y = !first && job.level % 2;
    __m256 tame = less(all(0), all(1));
    for (size_t byte = 0; byte < job.count / 8; byte++) {
        const __m256 weights = _mm256_loadu_ps(job.weights + 8 * byte);
        if (first)
            tame = _mm256_and_ps(tame, are_tame(job.points + 8 * byte, weights));
        const __m256 value =
            gray_soft8(axis_of(job.points + 8 * byte, of_y), spacing, side, folds) * weights;
        _mm256_storeu_ps(soft + 8 * byte, value);
        bits[byte] = (uint8_t)_mm256_movemask_ps(less(value, all(0)));
    }
    return _mm256_movemask_ps(tame) == 0xFF;
}

CM_ALWAYS_INLINE bool detect_tame(const cm_detection *job, int folds, bool first, float *soft,
                                  uint8_t *bits)
{
    if (folds == 0)
        return detect_tame_axis(*job, 0, first, soft, bits);
    if (folds == 1)
        return detect_tame_axis(*job, 1, first, soft, bits);
    if (folds == 2)
        return detect_tame_axis(*job, 2, first, soft, bits);
    return detect_tame_axis(*job, 3, first, soft, bits);
}

static void detect_gray(const cm_detection *job, float *soft, uint8_t *bits)
{
    const int folds = (job->constellation->levels - 1 - job->level) / 2;
    if (job->tame && job->level == 0)
        *job->tame = job->weights && detect_tame(job, folds, true, soft, bits);
    else if (job->tame && *job->tame)
        detect_tame(job, folds, false, soft, bits);
    if (!job->tame || !*job->tame)
        detect_qam(job, CM_GRAY_QAM, folds, soft, bits);
}

static void detect_avx2(const cm_detection *job, float *soft, uint8_t *bits)
{
    switch (job->constellation->shape) {
    case CM_BPSK:
        detect_shape(*job, CM_BPSK, 0, soft, bits);
        break;
    case CM_QPSK:
        detect_shape(*job, CM_QPSK, 0, soft, bits);
        break;
    case CM_8PSK:
        detect_shape(*job, CM_8PSK, 0, soft, bits);
        break;
    case CM_QAM:
        detect_qam(job, CM_QAM, job->level / 2, soft, bits);
        break;
    case CM_GRAY_QAM:
        detect_gray(job, soft, bits);
        break;
    }
    detect_from(job, job->count / 8 * 8, soft, bits);
}

void cm_constellation_dsp_init_avx2(cm_constellation_dsp *dsp)
{
    dsp->detect = detect_avx2;
}
