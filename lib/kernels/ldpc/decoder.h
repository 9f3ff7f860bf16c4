// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "ldpc/layer_dsp.h"

enum { LDPC_MAX_ITERATIONS = 50 };

/** A layered decoder. It stops when all checks hold, or when they have stopped getting better. */
typedef struct cm_ldpc_decoder cm_ldpc_decoder;

/** NULL when memory ran out. `matrix` must outlast it. */
cm_ldpc_decoder *cm_ldpc_decoder_create(const cm_ldpc_matrix *matrix);
void cm_ldpc_decoder_destroy(cm_ldpc_decoder *decoder);

/**
 * Takes finite soft values, positive for 0 and at any scale, and writes packed bits.
 * Returns how many checks failed in the last iteration.
 */
int cm_ldpc_decode(cm_ldpc_decoder *decoder, const float *soft, uint8_t *bits);
