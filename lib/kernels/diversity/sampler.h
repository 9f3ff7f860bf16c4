// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "burst/timing.h"

/**
 * Takes one sample of each symbol from every receive antenna, for a channel without echoes. It
 * starts from the peak of the head's channel and follows the clock with Gardner's detector, which
 * needs no gains. Returns the clock offset in ppm.
 */
float cm_sample_symbols(const cm_retimer *retimer, const cm_burst *burst,
                        const cm_complex *const *samples, int antennas, cm_complex *const *symbols);
