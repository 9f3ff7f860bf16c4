// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/cholesky.h"

#include <math.h>

/* The factor's diagonal is kept as its reciprocal. */

void cm_cholesky_factor(double complex *matrix, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        double complex *row = matrix + i * size;
        for (size_t j = 0; j <= i; j++) {
            const double complex *other = matrix + j * size;
            double complex sum = row[j];
            for (size_t k = 0; k < j; k++)
                sum -= row[k] * conj(other[k]);
            row[j] = j < i ? sum * creal(other[j]) : 1 / sqrt(fmax(creal(sum), 1e-30));
        }
    }
}

void cm_cholesky_solve(const double complex *factor, size_t size, double complex *vector)
{
    for (size_t i = 0; i < size; i++) {
        double complex sum = vector[i];
        for (size_t k = 0; k < i; k++)
            sum -= factor[i * size + k] * vector[k];
        vector[i] = sum * creal(factor[i * size + i]);
    }
    for (size_t i = size; i--;) {
        vector[i] *= creal(factor[i * size + i]);
        for (size_t k = 0; k < i; k++)
            vector[k] -= conj(factor[i * size + k]) * vector[i];
    }
}
