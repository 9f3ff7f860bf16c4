// SPDX-License-Identifier: GPL-3.0-or-later
#include "ldpc/matrix.h"

#include "core/bits.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum { LIFT = LDPC_LIFT, MAX_DEGREE = 10, ATTEMPTS = 64 };

typedef struct column {
    size_t degree;
    uint16_t rows[MAX_DEGREE];
    uint16_t shifts[MAX_DEGREE];
} column;

/** The differences of shift that two rows already have in some column. A repeat would close a cycle
 * of four. */
typedef struct differences {
    uint8_t count;
    uint8_t used[LIFT / 8];
} differences;

typedef struct builder {
    size_t rows;
    uint32_t random;
    size_t row_degrees[LDPC_MAX_COLUMNS];
    column columns[LDPC_MAX_COLUMNS];
    differences pairs[]; // rows by rows
} builder;

static size_t below(builder *self, size_t limit)
{
    self->random = self->random * 1664525 + 1013904223;
    return (self->random >> 16) * limit >> 16;
}

static void connect(builder *self, column *to, size_t row, size_t shift)
{
    for (size_t i = 0; i < to->degree; i++) {
        const size_t ahead = (shift + LIFT - to->shifts[i]) % LIFT, behind = (LIFT - ahead) % LIFT;
        differences *pair = &self->pairs[row * self->rows + to->rows[i]],
                    *mirror = &self->pairs[to->rows[i] * self->rows + row];
        pair->used[ahead / 8] |= (uint8_t)(1 << ahead % 8);
        mirror->used[behind / 8] |= (uint8_t)(1 << behind % 8);
        mirror->count = ++pair->count;
    }
    to->rows[to->degree] = (uint16_t)row;
    to->shifts[to->degree++] = (uint16_t)shift;
    self->row_degrees[row]++;
}

/** The emptiest row, and of those the one that shares the fewest columns with this column's others.
 */
static size_t choose_row(builder *self, const column *to)
{
    size_t best = 0, least = SIZE_MAX;
    for (size_t step = 0, row = below(self, self->rows); step < self->rows;
         step++, row = row + 1 < self->rows ? row + 1 : 0) {
        size_t cost = 2 * self->row_degrees[row];
        for (size_t i = 0; i < to->degree && cost < least; i++)
            cost += to->rows[i] == row ? SIZE_MAX / 2
                                       : 3u * self->pairs[to->rows[i] * self->rows + row].count;
        if (cost < least) {
            least = cost;
            best = row;
        }
    }
    return best;
}

static bool add_edge(builder *self, column *to)
{
    const size_t row = choose_row(self, to);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const size_t shift = below(self, LIFT);
        bool open = true;
        for (size_t i = 0; i < to->degree; i++) {
            const size_t ahead = (shift + LIFT - to->shifts[i]) % LIFT;
            open &= !(self->pairs[row * self->rows + to->rows[i]].used[ahead / 8] >> ahead % 8 & 1);
        }
        if (open) {
            connect(self, to, row, shift);
            return true;
        }
    }
    return false;
}

/** Some heavy columns start the decoding early, and the lower the rate, the more it takes. */
static size_t degree_of(size_t number, size_t columns, size_t rows)
{
    const size_t heavy = CM_MIN((columns - rows) / 3, (columns + 2 * rows) / 12);
    return number < heavy ? CM_MIN(CM_MAX(rows / 3, 4), MAX_DEGREE) : 3;
}

/** Unshifted, a chain of checks would take the same bit of each column, which a periodic fade may
 * all hit. */
static size_t diagonal_shift(size_t row)
{
    return (7 * row + 5 * row * (row + 1) / 2) % LIFT;
}

static void list_edges(const builder *self, cm_ldpc_matrix *matrix)
{
    uint16_t next[LDPC_MAX_COLUMNS];
    matrix->row_start[0] = 0;
    for (size_t row = 0; row < matrix->rows; row++) {
        next[row] = matrix->row_start[row];
        matrix->row_start[row + 1] = (uint16_t)(next[row] + self->row_degrees[row]);
    }
    for (uint16_t c = 0; c < (uint16_t)matrix->columns; c++)
        for (size_t i = 0; i < self->columns[c].degree; i++)
            matrix->edges[next[self->columns[c].rows[i]]++] =
                (cm_ldpc_edge){c, self->columns[c].shifts[i]};
}

cm_status cm_ldpc_construct(cm_ldpc_matrix *matrix, size_t columns, size_t rows)
{
    builder *self = cm_alloc(1, sizeof *self + rows * rows * sizeof(differences));
    if (!self)
        return CM_ENOMEM;
    self->rows = rows;
    self->random = (uint32_t)(columns << 16 | rows);
    column *checks = self->columns + columns - rows;
    connect(self, checks, 0, 1);
    connect(self, checks, rows / 2, 0);
    connect(self, checks, rows - 1, 1);
    for (size_t row = 1; row < rows; row++) {
        connect(self, checks + row, row - 1, diagonal_shift(row));
        connect(self, checks + row, row, diagonal_shift(row));
    }
    bool complete = true;
    for (size_t c = 0; c < columns - rows; c++)
        while (complete && self->columns[c].degree < degree_of(c, columns, rows))
            complete = add_edge(self, &self->columns[c]);
    matrix->columns = columns;
    matrix->rows = rows;
    list_edges(self, matrix);
    free(self);
    return complete ? CM_OK : CM_EINVAL;
}

/** A column's bits, in two halves. */
typedef struct halves {
    uint64_t low, high;
} halves;

static halves read_column(const uint8_t *bytes)
{
    return (halves){cm_bits_get(bytes, 0, LIFT / 2), cm_bits_get(bytes, LIFT / 2, LIFT / 2)};
}

/** Bit z of the result is bit z of `sum` plus bit z + shift of `bits`, for a shift under LIFT. */
static inline halves add_rotated(halves sum, halves bits, size_t shift)
{
    const uint64_t swap = (bits.low ^ bits.high) & -(uint64_t)(shift >= LIFT / 2);
    const uint64_t low = bits.low ^ swap, high = bits.high ^ swap,
                   mask = (UINT64_C(1) << LIFT / 2) - 1;
    shift -= shift >= LIFT / 2 ? LIFT / 2 : 0;
    return (halves){sum.low ^ ((low >> shift | high << (LIFT / 2 - shift)) & mask),
                    sum.high ^ ((high >> shift | low << (LIFT / 2 - shift)) & mask)};
}

void cm_ldpc_encode(const cm_ldpc_matrix *matrix, uint8_t *bits)
{
    // Check column r starts as the sum of the data in the rows before r; the first, of all rows.
    const size_t data = matrix->columns - matrix->rows;
    halves before[LDPC_MAX_COLUMNS], sum = {0};
    for (size_t row = 0; row < matrix->rows; row++) {
        before[row] = sum;
        for (const cm_ldpc_edge *edge = matrix->edges + matrix->row_start[row]; edge->column < data;
             edge++)
            sum =
                add_rotated(sum, read_column(bits + edge->column * LDPC_COLUMN_BYTES), edge->shift);
    }
    for (size_t row = 0; row < matrix->rows; row++) {
        halves check = sum;
        if (row) {
            check = add_rotated(before[row], sum, 1);
            if (row > matrix->rows / 2)
                check = add_rotated(check, sum, 0);
            check = add_rotated((halves){0}, check, (LIFT - diagonal_shift(row)) % LIFT);
        }
        cm_bits_append(bits, (data + row) * LIFT, check.low);
        cm_bits_append(bits, (data + row) * LIFT + LIFT / 2, check.high);
    }
}
