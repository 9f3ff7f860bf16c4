// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "ofdm/wiener.h"

enum { CM_ESTIMATOR_MAX_COLUMNS = 2048 };

/**
 * A channel's response, from noisy values on every third carrier: the columns. It follows the
 * channel's delay profile, and filters out the noise at all delays that hold no path.
 */
typedef struct cm_estimator cm_estimator;

/** NULL when memory ran out. */
cm_estimator *cm_estimator_create(void);
void cm_estimator_destroy(cm_estimator *estimator);

/** Forgets the channel. There must be CM_WIENER_TAPS to CM_ESTIMATOR_MAX_COLUMNS columns. */
void cm_estimator_reset(cm_estimator *estimator, size_t column_count);

/**
 * Adds to the delay profile, which remembers about four calls.
 */
void cm_estimator_measure(cm_estimator *estimator, const cm_complex *columns);

/**
 * Makes the filter for the profile so far. Columns show delays
 * only modulo a third of the FFT, so the paths are taken to lie nearest to `centre`, in FFT
 * lengths.
 */
void cm_estimator_design(cm_estimator *estimator, double centre);

/** Replaces one column, at least half the filter from either end, with what its neighbours predict.
 */
void cm_estimator_fill(const cm_estimator *estimator, cm_complex *columns, size_t missing);

/** Writes the response from the first column's carrier to the last. */
void cm_estimator_run(const cm_estimator *estimator, const cm_complex *columns,
                      cm_complex *response);
