// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex.h>
#include <stddef.h>

/**
 * Replaces the lower triangle of a Hermitian, positive definite matrix with its factor. Rows lie
 * `size` apart.
 */
void cm_cholesky_factor(double complex *matrix, size_t size);

/** Replaces `vector` with the matrix's inverse times it. */
void cm_cholesky_solve(const double complex *factor, size_t size, double complex *vector);
