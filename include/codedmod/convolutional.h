// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * The convolutional code of constraint length 7 with the generators X = 171 and Y = 133 (octal), as
 * in DVB and ISDB. It runs without end: it is never terminated or reset.
 *
 * `code_rate` is "1/2", "2/3", "3/4", "5/6" or "7/8", punctured as in those standards. Data bytes
 * go most significant bit first.
 */

#include <codedmod/core.h>

typedef struct cm_convolutional_encoder cm_convolutional_encoder;

CM_API cm_status cm_convolutional_encoder_create(const char *code_rate,
                                                 cm_convolutional_encoder **encoder,
                                                 cm_error *error);
CM_API void cm_convolutional_encoder_destroy(cm_convolutional_encoder *encoder);

/** Writes one code bit in each byte of `bits`, and returns their number: at most 16 * count. */
CM_API size_t cm_convolutional_encode(cm_convolutional_encoder *encoder, const uint8_t *bytes,
                                      size_t count, uint8_t *bits);

/**
 * A streaming Viterbi decoder. A soft bit is positive for 1 and zero if unknown. It works best with
 * typical magnitudes of 30 to 100, or with 8 times the log-likelihood ratio.
 *
 * It decodes 32 overlapping stretches of the stream at once, one in each byte of a SIMD register,
 * so output comes in batches of about 6 KiB. Call `_write`, then `_read` until it has nothing more;
 * at the end `_finish`, and `_read` again.
 */
typedef struct cm_viterbi cm_viterbi;

CM_API cm_status cm_viterbi_create(const char *code_rate, cm_viterbi **decoder, cm_error *error);
CM_API void cm_viterbi_destroy(cm_viterbi *decoder);

/** Starts a new stream, from any state of the encoder and at the start of a puncturing period. */
CM_API cm_status cm_viterbi_reset(cm_viterbi *decoder, const char *code_rate, cm_error *error);

/** Returns how many soft bits it took: fewer than `count` when output is waiting. */
CM_API size_t cm_viterbi_write(cm_viterbi *decoder, const int8_t *soft, size_t count);
CM_API void cm_viterbi_finish(cm_viterbi *decoder);

/** Returns the number of bytes written. */
CM_API size_t cm_viterbi_read(cm_viterbi *decoder, uint8_t *bytes, size_t capacity);
CM_API bool cm_viterbi_has_output(const cm_viterbi *decoder);
