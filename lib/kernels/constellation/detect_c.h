// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * The soft values of one level, in plain C. This also finishes the points that do not fill a SIMD
 * register.
 *
 * For a received point y, the candidates are the points whose labels agree with the decided bits of
 * the earlier levels. The soft value is the max-log likelihood ratio
 *
 *     weight (|y - the nearest with a 1 at this level|^2 - |y - the nearest with a 0|^2),
 *
 * so it is positive for a 0. No point is searched for, as each shape has a closed form. In QAM, two
 * levels together halve the grid on both axes, and on one axis the nearest even and odd places are
 * neighbours. In PSK all points have the same power, so only projections count.
 */

#include "constellation/constellation.h"
#include "core/bits.h"
#include "core/maths.h"

#define CM_SOFT_LIMIT 1e30f /**< a block's sum of such values still fits a float */

/** The subset that a QAM level splits, along one axis: t = origin - coordinate * slope is 0, 1 … */
typedef struct qam_axis {
    float origin;
    float slope;
    float last_pair; /**< t of the last point but one */
    float gain;      /**< twice the squared distance between the points */
} qam_axis;

static inline qam_axis qam_axis_of(const cm_constellation *constellation, int level)
{
    const float step = (float)(1 << level / 2), distance = step * constellation->spacing;
    return (qam_axis){(float)(constellation->side - 1) / 2 / step, 1 / distance,
                      (float)constellation->side / step - 2, 2 * distance * distance};
}

/** Negates without a branch, which random data would defeat. */
static inline float negate_if(float value, unsigned condition)
{
    return value * (float)(1 - 2 * (int)condition);
}

/** The soft value of "t is odd". The nearest even and the nearest odd point are neighbours. */
static inline float axis_soft(const qam_axis *axis, float coordinate, float offset)
{
    const float t = axis->origin - coordinate * axis->slope - offset;
    const float above = CM_MAX(t, 0.f);
    const int pair = (int)CM_MIN(above, axis->last_pair);
    return negate_if(((float)pair + 0.5f - t) * axis->gain, pair & 1);
}

/** Even levels carry the sum of the two axes' bits; odd levels carry either, given that sum. */
static inline float join_axes(const cm_detection *job, size_t i, float a, float b)
{
    if (job->level % 2)
        return a + negate_if(b, cm_bit(job->planes[job->level - 1], i));
    return negate_if(CM_MIN(fabsf(a), fabsf(b)), (a < 0) != (b < 0));
}

static inline float qam_soft(const cm_detection *job, const qam_axis *axis, size_t i, float x,
                             float y)
{
    float u = 0, v = 0;
    for (int level = 0; level + 1 < job->level; level += 2) {
        const unsigned sum = cm_bit(job->planes[level], i), bit = cm_bit(job->planes[level + 1], i);
        u = (u + (float)bit) * 0.5f;
        v = (v + (float)(bit ^ sum)) * 0.5f;
    }
    return join_axes(job, i, axis_soft(axis, x, u), axis_soft(axis, y, v));
}

/**
 * Folding an axis at each boundary leaves the signed distance to the nearest boundary of the next
 * bit, in half spacings. That is the likelihood ratio wherever the bit is in any doubt.
 */
static inline float gray_soft(const cm_detection *job, float x, float y)
{
    const float spacing = job->constellation->spacing;
    float t = (job->level % 2 ? y : x) * (2 / spacing);
    for (int half = job->constellation->side / 2; half >= 2 << job->level / 2; half /= 2)
        t = fabsf(t) - (float)half;
    return t * (spacing * spacing);
}

static inline float psk8_soft(const cm_detection *job, size_t i, float x, float y)
{
    const float along[4] = {x, (x + y) * (float)M_SQRT1_2, y, (y - x) * (float)M_SQRT1_2};
    if (job->level == 0)
        return 2 * (CM_MAX(fabsf(along[0]), fabsf(along[2])) -
                    CM_MAX(fabsf(along[1]), fabsf(along[3])));
    const unsigned odd = cm_bit(job->planes[0], i);
    if (job->level == 1)
        return 2 * (fabsf(along[odd]) - fabsf(along[odd + 2]));
    return 4 * along[odd + 2 * cm_bit(job->planes[1], i)];
}

static inline float point_soft(const cm_detection *job, const qam_axis *axis, size_t i)
{
    const float x = crealf(job->points[i]), y = cimagf(job->points[i]), size = fabsf(x) + fabsf(y);
    if (!(size > 0 && size < CM_SOFT_LIMIT))
        return 0;
    switch (job->constellation->shape) {
    case CM_BPSK:
        return 4 * x;
    case CM_QPSK:
        return join_axes(job, i, x, y) * (float)(2 * M_SQRT2);
    case CM_8PSK:
        return psk8_soft(job, i, x, y);
    case CM_GRAY_QAM:
        return gray_soft(job, x, y);
    default:
        return qam_soft(job, axis, i, x, y);
    }
}

/** `first` is a multiple of 8. */
static inline void detect_from(const cm_detection *job, size_t first, float *soft, uint8_t *bits)
{
    const qam_axis axis = qam_axis_of(job->constellation, job->level);
    unsigned byte = 0;
    for (size_t i = first; i < job->count; i++) {
        float value = point_soft(job, &axis, i);
        if (job->weights) {
            value *= job->weights[i];
            if (!(job->weights[i] > 0 && fabsf(value) < CM_SOFT_LIMIT))
                value = 0;
        }
        soft[i] = value;
        byte = (i % 8 ? byte : 0) | (unsigned)(value < 0) << i % 8;
        bits[i / 8] = (uint8_t)byte;
    }
}
