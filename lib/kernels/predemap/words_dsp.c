// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The pre-demapper's loop: a cell and its weight to one word. From the top, a 16-bit word has
 *
 *     6 bits   the label of the nearest point, I and Q in turn;
 *     3 + 3    for I and for Q, the offset from that point: a direction, and a size in quarters;
 *     4        the weight, in half octaves.
 *
 * Shorter words leave out the lowest fields. The constellation is symmetric, so an axis is folded
 * to its positive half, and label and offset come from small tables. The weight's code is its
 * float's exponent and first bit of mantissa, which is a logarithm at no cost.
 */
#include "predemap/words_dsp.h"

#include "core/maths.h"

#include <string.h>

/** Leaves the label and the offset at the places of Q in a 16-bit word. */
static inline void code_axis(float quarters, int limit, unsigned *label, unsigned *offset)
{
    const int position =
        (int)cm_clamp(quarters + WORD_POSITIONS / 2.f, 0, WORD_POSITIONS - 1) - WORD_POSITIONS / 2;
    const int negative = -(position < 0), quarter = CM_MIN(position ^ negative, limit);
    *label = (unsigned)(WORD_LABELS[limit / 8 + quarter / 8] | (negative & WORD_LABEL_SIGN)) << 9;
    *offset = (unsigned)(WORD_OFFSETS[quarter % 8] ^ (negative & WORD_OFFSET_SIGN)) << 4;
}

static inline unsigned code_weight(float weight)
{
    int32_t bits;
    weight = cm_clamp(weight, WORD_LEAST_WEIGHT, WORD_MOST_WEIGHT);
    memcpy(&bits, &weight, sizeof bits);
    return (unsigned)((bits >> 22) - WORD_WEIGHT_BIAS);
}

void cm_predemap_c(const cm_word_places *places, const cm_complex *cells, const float *weights,
                   size_t first, size_t end, unsigned unused, uint16_t *words)
{
    for (size_t i = first; i < end; i++) {
        unsigned labels[2], offsets[2];
        code_axis(crealf(cells[i]) * places->scale[i], places->limit[i], &labels[0], &offsets[0]);
        code_axis(cimagf(cells[i]) * places->scale[i], places->limit[i], &labels[1], &offsets[1]);
        const unsigned weight =
            weights ? code_weight(weights[i] * places->weight_scale[i]) : WORD_USUAL_WEIGHT;
        words[i] =
            (uint16_t)((labels[0] << 1 | labels[1] | offsets[0] << 3 | offsets[1] | weight) >>
                       unused);
    }
}

void cm_words_dsp_init(cm_words_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_words_dsp){.predemap = cm_predemap_c};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_words_dsp_init_avx2(dsp);
#elif defined CM_HAVE_NEON
    if (simd == CM_SIMD_NEON)
        cm_words_dsp_init_neon(dsp);
#else
    (void)simd;
#endif
}
