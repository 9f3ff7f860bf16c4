// SPDX-License-Identifier: GPL-3.0-or-later
#include "predemap/words_dsp.h"

#include <arm_neon.h>

/** NaN gives `low`. */
static inline float32x4_t clamp(float32x4_t value, float low, float high)
{
    const float32x4_t least = vdupq_n_f32(low);
    return vminq_f32(vbslq_f32(vcgtq_f32(value, least), value, least), vdupq_n_f32(high));
}

static inline uint16x4_t positions4(float32x4_t quarters)
{
    return vmovn_u32(vcvtq_u32_f32(clamp(quarters + WORD_POSITIONS / 2.f, 0, WORD_POSITIONS - 1)));
}

static inline uint16x4_t weights4(const float *weights, const float *scale)
{
    const float32x4_t weight =
        clamp(vld1q_f32(weights) * vld1q_f32(scale), WORD_LEAST_WEIGHT, WORD_MOST_WEIGHT);
    return vmovn_u32((vreinterpretq_u32_f32(weight) >> 22) - WORD_WEIGHT_BIAS);
}

/** Eight cells, with their I in the low half of the register and their Q in the high one. */
static inline uint16x8_t code_cells(uint8x16_t positions, const uint8_t *limits)
{
    const uint8x16_t limit = vcombine_u8(vld1_u8(limits), vld1_u8(limits));
    const uint8x16_t negative = vcltq_u8(positions, vdupq_n_u8(WORD_POSITIONS / 2));
    const uint8x16_t quarter = vminq_u8((positions - WORD_POSITIONS / 2) ^ negative, limit);
    const uint8x16_t labels = vqtbl1q_u8(vld1q_u8(WORD_LABELS), (limit >> 3) + (quarter >> 3)) |
                              (negative & WORD_LABEL_SIGN);
    const uint8x16_t offsets =
        vqtbl1q_u8(vld1q_u8(WORD_OFFSETS), quarter & 7) ^ (negative & WORD_OFFSET_SIGN);
    return vmovl_u8(vget_low_u8(labels)) << 10 | vmovl_high_u8(labels) << 9 |
           vmovl_u8(vget_low_u8(offsets)) << 7 | vmovl_high_u8(offsets) << 4;
}

static void predemap_neon(const cm_word_places *places, const cm_complex *cells,
                          const float *weights, size_t first, size_t end, unsigned unused,
                          uint16_t *words)
{
    size_t i = first;
    for (; i + 8 <= end; i += 8) {
        const float32x4x2_t low = vld2q_f32((const float *)(cells + i)),
                            high = vld2q_f32((const float *)(cells + i + 4));
        const float32x4_t low_scale = vld1q_f32(places->scale + i),
                          high_scale = vld1q_f32(places->scale + i + 4);
        uint8x8_t axes[2];
        for (int axis = 0; axis < 2; axis++)
            axes[axis] = vmovn_u16(vcombine_u16(positions4(low.val[axis] * low_scale),
                                                positions4(high.val[axis] * high_scale)));
        const float *scale = places->weight_scale + i;
        const uint16x8_t weight = weights ? vcombine_u16(weights4(weights + i, scale),
                                                         weights4(weights + i + 4, scale + 4))
                                          : vdupq_n_u16(WORD_USUAL_WEIGHT);
        vst1q_u16(words + i,
                  (code_cells(vcombine_u8(axes[0], axes[1]), places->limit + i) | weight) >>
                      (uint16_t)unused);
    }
    cm_predemap_c(places, cells, weights, i, end, unused, words);
}

void cm_words_dsp_init_neon(cm_words_dsp *dsp)
{
    dsp->predemap = predemap_neon;
}
