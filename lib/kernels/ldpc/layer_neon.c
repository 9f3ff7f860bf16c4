// SPDX-License-Identifier: GPL-3.0-or-later
#include "ldpc/layer_dsp.h"

#include <arm_neon.h>

enum { WIDTH = 16, PARTS = LDPC_LIFT / WIDTH };

static inline uint8x16_t size_of(int8x16_t value)
{
    return vreinterpretq_u8_s8(vabsq_s8(value));
}

static int layer_neon(const cm_ldpc_edge *edges, size_t count, ldpc_beliefs *columns,
                      ldpc_messages *messages)
{
    uint8x16_t least[PARTS], second[PARTS], failed = vdupq_n_u8(0);
    int8x16_t signs[PARTS];
    for (size_t p = 0; p < PARTS; p++) {
        int8x16_t parity = signs[p] = vdupq_n_s8(0);
        least[p] = second[p] = vdupq_n_u8(LDPC_MESSAGE_LIMIT + LDPC_OFFSET);
        for (size_t e = 0; e < count; e++) {
            const int8x16_t belief =
                vld1q_s8(columns[edges[e].column] + edges[e].shift + WIDTH * p);
            const int8x16_t others = vqsubq_s8(belief, vld1q_s8(messages[e] + WIDTH * p));
            vst1q_s8(messages[e] + WIDTH * p, others);
            second[p] = vminq_u8(second[p], vmaxq_u8(least[p], size_of(others)));
            least[p] = vminq_u8(least[p], size_of(others));
            signs[p] ^= others;
            parity ^= belief;
        }
        failed = vsraq_n_u8(failed, vreinterpretq_u8_s8(parity), 7);
    }
    for (size_t e = 0; e < count; e++) {
        int8_t *beliefs = columns[edges[e].column];
        for (size_t p = 0; p < PARTS; p++) {
            const int8x16_t others = vld1q_s8(messages[e] + WIDTH * p);
            const uint8x16_t minimum =
                vbslq_u8(vceqq_u8(size_of(others), least[p]), second[p], least[p]);
            const int8x16_t size = vreinterpretq_s8_u8(vqsubq_u8(minimum, vdupq_n_u8(LDPC_OFFSET)));
            const int8x16_t belief =
                vqaddq_s8(others, vbslq_s8(vcltzq_s8(signs[p] ^ others), vnegq_s8(size), size));
            vst1q_s8(messages[e] + WIDTH * p, vsubq_s8(belief, others));
            vst1q_s8(beliefs + WIDTH * p, belief);
            vst1q_s8(beliefs + WIDTH * p + LDPC_LIFT, belief);
        }
    }
    return vaddvq_u8(failed);
}

void cm_ldpc_dsp_init_neon(cm_ldpc_dsp *dsp)
{
    dsp->layer = layer_neon;
}
