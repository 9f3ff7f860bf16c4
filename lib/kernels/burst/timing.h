// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "burst/extent.h"
#include "core/maths.h"
#include "filter/retimer.h"

enum { BURST_RETIMER_TAPS = 14 };

/** Follows a value that drifts steadily. */
typedef struct cm_drift_loop {
    double value;
    double rate; /**< per symbol */
} cm_drift_loop;

/**
 * Takes the error that was measured over the last `symbols`, and moves on by as many. At 32 symbols
 * a step it adds 0.5% to the noise.
 */
static inline void cm_drift_loop_update(cm_drift_loop *loop, double error, size_t symbols)
{
    error = isfinite(error) ? fmin(fmax(error, -0.3), 0.3) * (double)symbols / 32 : 0;
    loop->rate += 0.03 / 32 * error;
    loop->value += 0.3 * error + loop->rate * (double)symbols;
}
