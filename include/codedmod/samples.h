// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * Samples as files hold them. Integers span -1 to 1: signed ones are divided by 2^(bits - 1), and
 * unsigned ones have their zero half way, as 127.5 in 8 bits.
 */
typedef struct cm_sample_format {
    char kind;      /**< 'f', 'i' or 'u' */
    size_t width;   /**< bytes in a number */
    size_t numbers; /**< in a sample: 2, or 1 for real samples */
    bool swapped;   /**< the byte order is not this processor's */
    int scale_bits; /**< full scale is 2 to this power; 0 if it is the integer's own */
} cm_sample_format;

/**
 * Takes a SigMF datatype, such as "cf32_le", "ri16_be" or "cu8". In place of SigMF's numbers it
 * also takes "i24", of three bytes; "i16q11", with bladeRF's full scale of 2^11; and "i32q23".
 */
CM_API cm_status cm_sample_format_parse(const char *datatype, cm_sample_format *format,
                                        cm_error *error);

/** Reads `count` samples that start `stride` bytes apart, at any alignment. */
CM_API void cm_samples_decode(const cm_sample_format *format, const uint8_t *in, size_t stride,
                              cm_complex *out, size_t count);

/** Whether cm_samples_encode() writes this format: cf32, ci16, ci16q11 or ci8, not swapped. */
CM_API bool cm_samples_can_encode(const cm_sample_format *format);

/** Rounds to the nearest integer; NaN becomes 0. Returns how many numbers were clipped. */
CM_API size_t cm_samples_encode(const cm_sample_format *format, const cm_complex *in, void *out,
                                size_t count);
