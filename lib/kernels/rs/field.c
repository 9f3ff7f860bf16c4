// SPDX-License-Identifier: GPL-3.0-or-later
#include "rs/field.h"

#include "core/maths.h"
#include "core/memory.h"

#include <string.h>

bool cm_gf_init(cm_gf *field, int bits, int polynomial)
{
    if (polynomial >> bits != 1)
        return false;
    const int order = field->order = (1 << bits) - 1;
    int element = 1;
    for (int i = 0; i < order; i++) {
        field->power[i] = field->power[i + order] = (uint8_t)element;
        field->log[element] = (uint16_t)i;
        element <<= 1;
        if (element > order)
            element ^= polynomial;
        if ((element == 1) != (i == order - 1))
            return false;
    }
    field->log[0] = CM_GF_LOG_OF_ZERO;
    for (int x = 0; x < 256; x++) {
        for (int y = 0; y < CM_GF_GROUP; y++) {
            field->times[x].low[y] = cm_gf_multiply(field, x & order, y & order);
            field->times[x].high[y] = cm_gf_multiply(field, x & order, y << 4 & order);
        }
    }
    return true;
}

bool cm_gf_matrix_init(cm_gf_matrix *matrix, int rows, int columns)
{
    const size_t count = (size_t)(columns + CM_GF_GROUP - 1) / CM_GF_GROUP * rows;
    cm_gf_nibbles *cells = cm_alloc(1, count * sizeof *cells + (count + CM_GF_SLACK) * CM_GF_GROUP);
    if (!cells)
        return false;
    *matrix = (cm_gf_matrix){
        .cells = cells, .unsplit = (void *)(cells + count), .rows = rows, .columns = columns};
    return true;
}

void cm_gf_matrix_set(cm_gf_matrix *matrix, int row, int column, uint8_t value)
{
    const int cell = column / CM_GF_GROUP * matrix->rows + row;
    matrix->cells[cell].low[column % CM_GF_GROUP] = value & 15;
    matrix->cells[cell].high[column % CM_GF_GROUP] = value >> 4;
    matrix->unsplit[cell][column % CM_GF_GROUP] = value;
}

static void combine_rows_c(const cm_gf *field, const cm_gf_matrix *matrix, const uint8_t *factors,
                           int count, uint8_t *out)
{
    const cm_gf_nibbles *cells = matrix->cells;
    for (int first = 0; first < matrix->columns; first += CM_GF_GROUP, cells += matrix->rows) {
        memset(out + first, 0, CM_GF_GROUP);
        for (int column = 0; column < CM_MIN(CM_GF_GROUP, matrix->columns - first); column++) {
            unsigned sum = 0;
            for (int row = 0; row < count; row++) {
                const cm_gf_nibbles *times = &field->times[factors[row]];
                sum ^= times->low[cells[row].low[column]] ^ times->high[cells[row].high[column]];
            }
            out[first + column] = (uint8_t)sum;
        }
    }
}

void cm_gf_dsp_init(cm_gf_dsp *dsp, cm_gf *field, cm_simd simd)
{
    (void)field; // only AVX-512 needs it
    *dsp = (cm_gf_dsp){.combine_rows = combine_rows_c};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_gf_dsp_init_avx2(dsp);
    if (simd == CM_SIMD_AVX512)
        cm_gf_dsp_init_avx512(dsp, field);
#elif defined CM_HAVE_NEON
    if (simd == CM_SIMD_NEON)
        cm_gf_dsp_init_neon(dsp);
#else
    (void)simd;
#endif
}
