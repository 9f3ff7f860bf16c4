// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * Subtracts the mean of the samples so far, and later of about the last 2^17. It belongs before a
 * shift in frequency, which would turn DC into a tone that no receiver removes. NaN and absurd
 * samples pass, and leave the mean alone.
 */
typedef struct cm_dc_remover cm_dc_remover;

CM_API cm_status cm_dc_remover_create(cm_dc_remover **remover, cm_error *error);
CM_API void cm_dc_remover_destroy(cm_dc_remover *remover);
CM_API void cm_dc_remover_run(cm_dc_remover *remover, const cm_complex *in, cm_complex *out,
                              size_t count);
