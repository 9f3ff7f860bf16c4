// SPDX-License-Identifier: GPL-3.0-or-later
#include "rs/field.h"

#include <arm_neon.h>

static void combine_rows_neon(const cm_gf *field, const cm_gf_matrix *matrix,
                              const uint8_t *factors, int count, uint8_t *out)
{
    const cm_gf_nibbles *cells = matrix->cells;
    for (int first = 0; first < matrix->columns; first += CM_GF_GROUP, cells += matrix->rows) {
        uint8x16_t low = vdupq_n_u8(0), high = low;
        for (int row = 0; row < count; row++) {
            const cm_gf_nibbles *times = &field->times[factors[row]];
            low ^= vqtbl1q_u8(vld1q_u8(times->low), vld1q_u8(cells[row].low));
            high ^= vqtbl1q_u8(vld1q_u8(times->high), vld1q_u8(cells[row].high));
        }
        vst1q_u8(out + first, low ^ high);
    }
}

void cm_gf_dsp_init_neon(cm_gf_dsp *dsp)
{
    dsp->combine_rows = combine_rows_neon;
}
