// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "ldpc/layer_dsp.h"

enum { LDPC_MAX_ITERATIONS = 50 };

/** A layered decoder. For each word call `_start`, and then `_run` and `_decide` once or more. */
typedef struct cm_ldpc_decoder cm_ldpc_decoder;

/** NULL when memory ran out. `matrix` must outlast it. */
cm_ldpc_decoder *cm_ldpc_decoder_create(const cm_ldpc_matrix *matrix);
void cm_ldpc_decoder_destroy(cm_ldpc_decoder *decoder);

/** The memory that it needs during a word. Decoders that share it find it in the cache. */
size_t cm_ldpc_scratch_bytes(const cm_ldpc_matrix *matrix);

/** Takes finite soft values, positive for 0 and at any scale. `scratch` is aligned to 64 bytes. */
void cm_ldpc_start(cm_ldpc_decoder *decoder, const float *soft, void *scratch);

/**
 * Iterates until at most `enough` checks have failed in an iteration, or until they have stopped
 * getting better. Returns how many failed in the last one, each before its own update.
 */
int cm_ldpc_run(cm_ldpc_decoder *decoder, int enough);

/** Writes packed bits. */
void cm_ldpc_decide(const cm_ldpc_decoder *decoder, uint8_t *bits);
