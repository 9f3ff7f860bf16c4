// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/burst.h>

static const double BURST_ROLL_OFF = 0.35;

/** Writes the CM_BURST_PULSE_SYMBOLS * sps + 1 taps of the root raised cosine, whose energy is sps.
 */
void cm_burst_pulse(int sps, float *taps);

/** The pulse through its matched filter, `time` symbols from its peak of 1. */
double cm_raised_cosine(double time);

/** Its spectrum, `frequency` symbol rates from the centre, where it is 1. */
double cm_raised_cosine_spectrum(double frequency);
