// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

enum { CM_METER_RUN = 64 };

/** The mean power of a signal without its silences: runs 30 dB or more below that mean. */
typedef struct cm_power_meter {
    double sum;
    double runs;
} cm_power_meter;

/** Takes whole runs. Those with NaN or infinity do not count. */
void cm_power_meter_add(cm_power_meter *meter, const cm_complex *samples, size_t count);

static inline double cm_power_meter_mean(const cm_power_meter *meter)
{
    return meter->runs ? meter->sum / meter->runs : 0;
}
