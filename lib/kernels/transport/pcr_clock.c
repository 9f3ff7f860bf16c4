// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/pcr_clock.h"

/** A longer step between PCRs, or one backwards, is a splice even without the flag. */
static const double LONGEST_STEP_S = 2;

cm_pcr_step cm_pcr_clock_follow(cm_pcr_clock *self, const uint8_t *packet)
{
    if (++self->packets > TS_CLOCK_PATIENCE)
        self->running = false;
    if (self->running && cm_ts_pid(packet) != self->pid)
        return (cm_pcr_step){.has_pcr = false};
    self->broken |= cm_ts_is_discontinuous(packet);
    if (!cm_ts_has_pcr(packet))
        return (cm_pcr_step){.has_pcr = false};

    const int64_t pcr = cm_ts_pcr(packet);
    const double ticks = (double)((pcr - self->last_pcr + 2 * TS_PCR_PERIOD) % TS_PCR_PERIOD);
    const bool follows = self->running && !self->broken && ticks < LONGEST_STEP_S * TS_CLOCK_HZ;
    const cm_pcr_step step = {
        .has_pcr = true, .ticks = follows ? ticks : 0, .packets = self->packets};
    *self = (cm_pcr_clock){.running = true, .pid = cm_ts_pid(packet), .last_pcr = pcr};
    return step;
}
