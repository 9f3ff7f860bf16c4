// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * One row of the layered offset min-sum decoder, in plain C: 96 parity checks side by side. For
 * each bit i of a check,
 *
 *     others[i]  = belief[i] - the check's last message to it,
 *     message[i] = (product of the signs of others[j]) max(min of |others[j]| - offset, 0),
 *     belief[i]  = others[i] + message[i],
 *
 * where j runs over the check's other bits.
 *
 * A check is as sure of one bit as of the weakest of the rest. That overstates the exact rule,
 * which the offset makes up for. The first pass finds the two least magnitudes and the product of
 * all signs. The second gives each bit the least, or the second least if its own is the least, and
 * takes its own sign out of the product.
 */
#include "ldpc/layer_dsp.h"

#include "core/bits.h"
#include "core/maths.h"

#include <stdlib.h>
#include <string.h>

enum { LIFT = LDPC_LIFT };

static inline int8_t saturate(int value)
{
    return (int8_t)CM_MIN(CM_MAX(value, INT8_MIN), INT8_MAX);
}

static int layer_c(const cm_ldpc_edge *edges, size_t count, ldpc_beliefs *restrict columns,
                   ldpc_messages *restrict messages)
{
    uint8_t least[LIFT], second[LIFT], signs[LIFT] = {0}, parity[LIFT] = {0};
    memset(least, LDPC_MESSAGE_LIMIT + LDPC_OFFSET, LIFT);
    memset(second, LDPC_MESSAGE_LIMIT + LDPC_OFFSET, LIFT);
    for (size_t e = 0; e < count; e++) {
        const int8_t *beliefs = columns[edges[e].column] + edges[e].shift;
        for (int z = 0; z < LIFT; z++) {
            messages[e][z] = saturate(beliefs[z] - messages[e][z]); // for now, what the others say
            const uint8_t size = (uint8_t)abs(messages[e][z]);
            second[z] = CM_MIN(second[z], CM_MAX(least[z], size));
            least[z] = CM_MIN(least[z], size);
            signs[z] ^= (uint8_t)messages[e][z];
            parity[z] ^= (uint8_t)beliefs[z];
        }
    }
    for (size_t e = 0; e < count; e++) {
        int8_t *beliefs = columns[edges[e].column];
        for (int z = 0; z < LIFT; z++) {
            const int8_t others = messages[e][z];
            const int size =
                CM_MAX((abs(others) == least[z] ? second[z] : least[z]) - LDPC_OFFSET, 0);
            beliefs[z] = beliefs[z + LIFT] =
                saturate(others + ((signs[z] ^ others) & 0x80 ? -size : size));
            // Only what was really added may be taken out again, or a saturated belief would wear
            // away.
            messages[e][z] = (int8_t)(beliefs[z] - others);
        }
    }
    int failed = 0;
    for (int z = 0; z < LIFT; z++)
        failed += parity[z] >> 7;
    return failed;
}

static void quantize_c(const float *soft, float scale, ldpc_beliefs *restrict columns, size_t count)
{
    for (size_t c = 0; c < count; c++, soft += LIFT) {
        for (int z = 0; z < LIFT; z++) {
            const float value = cm_clamp(soft[z] * scale, -LDPC_INPUT_LIMIT, LDPC_INPUT_LIMIT);
            columns[c][z] = columns[c][z + LIFT] =
                (int8_t)((int)(value + LDPC_ROUNDING) - (LDPC_INPUT_LIMIT + 1));
        }
    }
}

static void signs_c(const ldpc_beliefs *columns, const uint16_t *shifts, size_t count,
                    uint8_t *bits)
{
    for (size_t c = 0; c < count; c++) {
        for (int z = 0; z < LIFT; z += 8) {
            uint64_t eight;
            memcpy(&eight, columns[c] + shifts[c] + z, sizeof eight);
            *bits++ = cm_pack_bits(eight >> 7 & 0x0101010101010101);
        }
    }
}

void cm_ldpc_dsp_init(cm_ldpc_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_ldpc_dsp){.layer = layer_c, .quantize = quantize_c, .signs = signs_c};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_ldpc_dsp_init_avx2(dsp);
    if (simd == CM_SIMD_AVX512)
        cm_ldpc_dsp_init_avx512(dsp);
#elif defined CM_HAVE_NEON
    if (simd == CM_SIMD_NEON)
        cm_ldpc_dsp_init_neon(dsp);
#else
    (void)simd;
#endif
}
