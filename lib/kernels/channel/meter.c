// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The mean power of a signal while it is on. Each run of 64 samples gives a mean of |x|^2. A run
 * far below the mean so far is a gap between bursts, and is left out. A run far above the sum so
 * far shows that the signal has only now begun, and the mean starts again.
 */
#include "channel/meter.h"

#include "core/maths.h"

/** -30 dB: far below what a run of a steady signal falls to by chance. */
static const double SILENT_SHARE = 1e-3;

void cm_power_meter_add(cm_power_meter *self, const cm_complex *samples, size_t count)
{
    const float *parts = (const float *)samples;
    for (size_t run = 0; run < count / CM_METER_RUN; run++) {
        float lanes[8] = {0};
        for (int i = 0; i < CM_METER_RUN; i += 4, parts += 8)
            for (int lane = 0; lane < 8; lane++)
                lanes[lane] += parts[lane] * parts[lane];
        double power = 0;
        for (int lane = 0; lane < 8; lane++)
            power += lanes[lane] / (double)CM_METER_RUN;

        if (!isfinite(power) || power <= SILENT_SHARE * cm_power_meter_mean(self))
            continue;
        if (SILENT_SHARE * power > self->sum) // all that came before was silence beside this
            *self = (cm_power_meter){0};
        self->sum += power;
        self->runs++;
    }
}
