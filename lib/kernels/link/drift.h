// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/patterns.h"

/** From symbol to symbol, bin b turns by phase + slope * b: a carrier offset and a clock offset. */
typedef struct cm_drift {
    double phase;
    double slope;
} cm_drift;

enum { DRIFT_BANDS = 12, DRIFT_BAND_CARRIERS = CM_LINK_CARRIERS / DRIFT_BANDS };

/** The line through the phases of each band's sum of later * conj(earlier), `symbols` apart. */
cm_drift cm_drift_fit(const cm_complex *bands, double symbols);

/** Writes the factors that undo one symbol's drift. */
void cm_drift_correction(cm_drift drift, cm_link_symbol factors);
