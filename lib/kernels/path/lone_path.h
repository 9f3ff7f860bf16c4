// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "path/search.h"

/** Whether the search's second path lags its best by more than `lag`, in squared grid steps. */
bool cm_path_is_lone(const path_search *search, float lag);

/**
 * Drops all paths but the best, and takes it on through the main points of a run for as long as no
 * rival would come within `lag`. Returns how many steps that were. The rest is as for
 * cm_path_dsp.advance; `taps` are those of the search's feedback.
 */
size_t cm_path_advance_alone(path_search *search, const cm_complex *taps, size_t tap_count,
                             float lag, const cm_complex *targets, size_t count, uint16_t *trace);
