// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/meter.h"

#include "core/maths.h"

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

        if (!isfinite(power) || power <= 1e-3 * cm_power_meter_mean(self))
            continue;
        if (1e-3 * power > self->sum) // all that came before was silence beside this
            *self = (cm_power_meter){0};
        self->sum += power;
        self->runs++;
    }
}
