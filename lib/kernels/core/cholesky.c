// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/cholesky.h"

#include <math.h>

/* The factor's diagonal is kept as its reciprocal. */

typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));

/** The sum of a[k] * conj(b[k]), in four chains that do not wait for one another. */
static inline double complex dot(const double complex *a, const double complex *b, size_t count)
{
    const pair *x = (const pair *)a, *y = (const pair *)b;
    pair straight[2] = {0}, crossed[2] = {0};
    size_t k = 0;
    for (; k + 1 < count; k += 2) {
        for (size_t i = 0; i < 2; i++) {
            straight[i] += x[k + i] * y[k + i];
            crossed[i] += x[k + i] * (pair){y[k + i][1], y[k + i][0]};
        }
    }
    const pair real = straight[0] + straight[1], imaginary = crossed[0] + crossed[1];
    return __builtin_complex(real[0] + real[1], imaginary[1] - imaginary[0]) +
           (k < count ? a[k] * conj(b[k]) : 0);
}

void cm_cholesky_factor(double complex *matrix, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        double complex *row = matrix + i * size;
        for (size_t j = 0; j <= i; j++) {
            const double complex *other = matrix + j * size;
            const double complex sum = row[j] - dot(row, other, j);
            row[j] = j < i ? sum * creal(other[j]) : 1 / sqrt(fmax(creal(sum), 1e-30));
        }
    }
}

void cm_cholesky_solve(const double complex *factor, size_t size, double complex *vector)
{
    // The first pass leaves the conjugates of its results, which is how dot() takes them.
    for (size_t i = 0; i < size; i++)
        vector[i] =
            conj(vector[i] - dot(factor + i * size, vector, i)) * creal(factor[i * size + i]);
    for (size_t i = 0; i < size; i++)
        vector[i] = conj(vector[i]);
    for (size_t i = size; i--;) {
        vector[i] *= creal(factor[i * size + i]);
        for (size_t k = 0; k < i; k++)
            vector[k] -= conj(factor[i * size + k]) * vector[i];
    }
}
