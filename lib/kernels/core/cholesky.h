// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/vector.h"

enum { CM_CHOLESKY_MAX_SIZE = 128 };

/**
 * Replaces a Hermitian, positive definite matrix with its factors. Columns lie `size` apart, and
 * only the lower triangle is read. Eigenvalues under 1e-6 of the diagonal are lost in rounding.
 */
void cm_cholesky_factor(const cm_vector_dsp *dsp, cm_complex *matrix, size_t size);

/** Replaces `vector` with the matrix's inverse times it. */
void cm_cholesky_solve(const cm_vector_dsp *dsp, const cm_complex *factors, size_t size,
                       cm_complex *vector);
