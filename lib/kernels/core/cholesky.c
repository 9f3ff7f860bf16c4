// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Solves A x = b for a Hermitian, positive definite A, such as the normal equations of a
 * least-squares fit. A is factored once as L L', with L lower triangular and L' its conjugate
 * transpose. Each b then takes two substitutions: L y = b forwards, and L' x = y backwards.
 */
#include "core/cholesky.h"

#include "core/maths.h"

/*
 * The factor L lies below the diagonal and its conjugate transpose above, so that both are read in
 * columns. The diagonal holds its reciprocal.
 */
enum { BLOCK = 8 }; // unknowns that are found together

/** A pivot below this share of its diagonal entry is a float's rounding, and may be negative. */
static const float LEAST_PIVOT = 1e-7f;

void cm_cholesky_factor(const cm_vector_dsp *dsp, cm_complex *matrix, size_t size)
{
    for (size_t j = 0; j < size; j++) {
        cm_complex *column = matrix + j * size, sums[CM_CHOLESKY_MAX_SIZE];
        dsp->combine(sums + j, matrix + j, size, column, j, size - j);
        const float pivot = crealf(column[j]) - crealf(sums[j]);
        const float scale = 1 / sqrtf(fmaxf(pivot, LEAST_PIVOT * crealf(column[j]) + 1e-30f));
        column[j] = scale;
        for (size_t i = j + 1; i < size; i++)
            column[i] = (column[i] - sums[i]) * scale;
        for (size_t i = j + 1; i < size; i++)
            matrix[i * size + j] = conjf(column[i]);
    }
}

/** Finds `count` unknowns from `first` on, up or down, given `sums` of what the known ones add. */
static inline void solve_block(const cm_complex *factors, size_t size, cm_complex *vector,
                               cm_complex *sums, size_t first, size_t count, bool down)
{
    for (size_t step = 0; step < count; step++) {
        const size_t k = down ? count - 1 - step : step;
        const cm_complex *column = factors + (first + k) * size + first;
        const cm_complex value = (vector[first + k] - sums[k]) * crealf(column[k]);
        vector[first + k] = value;
        const size_t first_open = down ? 0 : k + 1, end_open = down ? k : count;
        for (size_t i = first_open; i < end_open; i++)
            sums[i] += column[i] * value;
    }
}

void cm_cholesky_solve(const cm_vector_dsp *dsp, const cm_complex *factors, size_t size,
                       cm_complex *vector)
{
    cm_complex sums[BLOCK];
    for (size_t first = 0; first < size; first += BLOCK) {
        const size_t count = CM_MIN(size - first, (size_t)BLOCK);
        dsp->combine(sums, factors + first, size, vector, first, count);
        solve_block(factors, size, vector, sums, first, count, false);
    }
    for (size_t end = size; end;) {
        const size_t count = CM_MIN(end, (size_t)BLOCK), first = end - count;
        // The first block has no known unknowns, and no column for them to start at.
        dsp->combine(sums, factors + CM_MIN(end, size - 1) * size + first, size, vector + end,
                     size - end, count);
        solve_block(factors, size, vector, sums, first, count, true);
        end = first;
    }
}
