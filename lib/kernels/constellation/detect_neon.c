// SPDX-License-Identifier: GPL-3.0-or-later
/* detect_c.h, for four points from point i on. */

#include "constellation/detect_c.h"

#include <arm_neon.h>

/** All ones in the lanes whose point has a 1 at this level. */
static inline uint32x4_t ones_at(const cm_detection *job, int level, size_t i)
{
    return vtstq_u32(vdupq_n_u32(job->planes[level][i / 8] >> i % 8), (uint32x4_t){1, 2, 4, 8});
}

static inline float32x4_t negate_where(float32x4_t value, uint32x4_t mask)
{
    return vbslq_f32(mask, -value, value);
}

static inline float32x4_t zero_unless(float32x4_t value, uint32x4_t mask)
{
    return vbslq_f32(mask, value, vdupq_n_f32(0));
}

static inline float32x4_t axis_soft4(const qam_axis *axis, float32x4_t coordinate,
                                     float32x4_t offset)
{
    const float32x4_t t = axis->origin - coordinate * axis->slope - offset;
    const uint32x4_t pair = vcvtq_u32_f32(vminq_f32(t, vdupq_n_f32(axis->last_pair))); // stops at 0
    return negate_where((vcvtq_f32_u32(pair) + 0.5f - t) * axis->gain,
                        vtstq_u32(pair, vdupq_n_u32(1)));
}

static inline float32x4_t join_axes4(const cm_detection *job, size_t i, float32x4_t a,
                                     float32x4_t b)
{
    if (job->level % 2)
        return a + negate_where(b, ones_at(job, job->level - 1, i));
    return negate_where(vminq_f32(vabsq_f32(a), vabsq_f32(b)), vcltzq_f32(a) ^ vcltzq_f32(b));
}

static inline float32x4_t qam_soft4(const cm_detection *job, const qam_axis *axis, size_t i,
                                    float32x4_t x, float32x4_t y)
{
    float32x4_t u = vdupq_n_f32(0), v = u;
    for (int level = 0; level + 1 < job->level; level += 2) {
        const uint32x4_t sum = ones_at(job, level, i), bit = ones_at(job, level + 1, i);
        u = (u + zero_unless(vdupq_n_f32(1), bit)) * 0.5f;
        v = (v + zero_unless(vdupq_n_f32(1), bit ^ sum)) * 0.5f;
    }
    return join_axes4(job, i, axis_soft4(axis, x, u), axis_soft4(axis, y, v));
}

static inline float32x4_t gray_soft4(const cm_detection *job, float32x4_t x, float32x4_t y)
{
    const float spacing = job->constellation->spacing;
    float32x4_t t = (job->level % 2 ? y : x) * (2 / spacing);
    for (int half = job->constellation->side / 2; half >= 2 << job->level / 2; half /= 2)
        t = vabsq_f32(t) - (float)half;
    return t * (spacing * spacing);
}

static inline float32x4_t psk8_soft4(const cm_detection *job, size_t i, float32x4_t x,
                                     float32x4_t y)
{
    const float32x4_t rising = (x + y) * (float)M_SQRT1_2, falling = (y - x) * (float)M_SQRT1_2;
    if (job->level == 0)
        return 2.f * (vmaxq_f32(vabsq_f32(x), vabsq_f32(y)) -
                      vmaxq_f32(vabsq_f32(rising), vabsq_f32(falling)));
    const uint32x4_t odd = ones_at(job, 0, i);
    const float32x4_t along = vbslq_f32(odd, rising, x), across = vbslq_f32(odd, falling, y);
    if (job->level == 1)
        return 2.f * (vabsq_f32(along) - vabsq_f32(across));
    return 4.f * vbslq_f32(ones_at(job, 1, i), across, along);
}

static inline float32x4_t point_soft4(const cm_detection *job, const qam_axis *axis, size_t i,
                                      float32x4_t x, float32x4_t y)
{
    switch (job->constellation->shape) {
    case CM_BPSK:
        return 4.f * x;
    case CM_QPSK:
        return join_axes4(job, i, x, y) * (float)(2 * M_SQRT2);
    case CM_8PSK:
        return psk8_soft4(job, i, x, y);
    case CM_GRAY_QAM:
        return gray_soft4(job, x, y);
    default:
        return qam_soft4(job, axis, i, x, y);
    }
}

static void detect_neon(const cm_detection *job, float *soft, uint8_t *bits)
{
    const qam_axis axis = qam_axis_of(job->constellation, job->level);
    const float32x4_t limit = vdupq_n_f32(CM_SOFT_LIMIT);
    const size_t whole = job->count / 8 * 8;
    unsigned byte = 0;
    for (size_t i = 0; i < whole; i += 4) {
        const float32x4x2_t parts = vld2q_f32((const float *)(job->points + i));
        const float32x4_t size = vabsq_f32(parts.val[0]) + vabsq_f32(parts.val[1]);
        float32x4_t value = point_soft4(job, &axis, i, parts.val[0], parts.val[1]);
        uint32x4_t sane = vcgtzq_f32(size) & vcltq_f32(size, limit);
        if (job->weights) {
            const float32x4_t weight = vld1q_f32(job->weights + i);
            value *= weight;
            sane &= vcgtzq_f32(weight) & vcaltq_f32(value, limit);
        }
        value = zero_unless(value, sane);
        vst1q_f32(soft + i, value);
        byte = byte >> 4 | vaddvq_u32(vcltzq_f32(value) & (uint32x4_t){16, 32, 64, 128});
        if (i % 8)
            bits[i / 8] = (uint8_t)byte;
    }
    detect_from(job, whole, soft, bits);
}

void cm_constellation_dsp_init_neon(cm_constellation_dsp *dsp)
{
    dsp->detect = detect_neon;
}
