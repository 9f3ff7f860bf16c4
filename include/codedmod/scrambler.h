// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * Adds the sequence of x^15 + x^14 + 1 to bytes, most significant bit first. The register starts
 * as 100101010000000, as in DVB and ISDB, so the sequence begins 03 F6 08 34. Scrambling twice
 * restores the data.
 */
typedef struct cm_scrambler cm_scrambler;

enum { CM_SCRAMBLER_MAX_PERIOD_BYTES = 1 << 24 };

/** The sequence starts again after every `period_bytes`. */
CM_API cm_status cm_scrambler_create(size_t period_bytes, cm_scrambler **scrambler,
                                     cm_error *error);
CM_API void cm_scrambler_destroy(cm_scrambler *scrambler);

/** Goes back to the start of the sequence. */
CM_API void cm_scrambler_reset(cm_scrambler *scrambler);

/** `out` may be `in`. */
CM_API void cm_scrambler_run(cm_scrambler *scrambler, const uint8_t *in, uint8_t *out,
                             size_t count);
