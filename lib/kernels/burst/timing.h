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

/*
 * A loop of second order: each error corrects the value by one share, and the rate by a smaller
 * one, so a steady drift leaves no error. The gains hold for a step of DRIFT_LOOP_SYMBOLS. Their
 * damping, VALUE_GAIN / (2 sqrt(RATE_GAIN)), is 0.87. A loop's value then has a quarter of
 * the variance of one measurement, which is 1/64 of the noise, and so adds 0.4% to it.
 */
enum { DRIFT_LOOP_SYMBOLS = 32 };
static const double DRIFT_VALUE_GAIN = 0.3, DRIFT_RATE_GAIN = 0.03;

/** A larger error comes from wrong decisions or a pulse of noise, and must not throw the loop. */
static const double DRIFT_MOST_ERROR = 0.3;

/** Takes the error that was measured over the last `symbols`, and moves on by as many. */
static inline void cm_drift_loop_update(cm_drift_loop *loop, double error, size_t symbols)
{
    error = isfinite(error) ? fmin(fmax(error, -DRIFT_MOST_ERROR), DRIFT_MOST_ERROR) : 0;
    error = error * (double)symbols / DRIFT_LOOP_SYMBOLS;
    loop->rate += DRIFT_RATE_GAIN / DRIFT_LOOP_SYMBOLS * error;
    loop->value += DRIFT_VALUE_GAIN * error + loop->rate * (double)symbols;
}
