// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * One-seg PCRs keep the same slots in every frame (ARIB TR-B14, volume 7, 5.2.8 and 7.7.2), so the
 * stream's own cannot be sent. They only tell how the service's clock stands to the schedule's:
 *
 *     offset = PCR - the time at which its packet is due
 *
 * If the schedule follows another programme's PCRs, the due time is only interpolated, and the
 * offset jitters. So it is followed no faster than two clocks can drift apart.
 */
#include "isdbt/oneseg_clock.h"

#include "core/maths.h"

/** MPEG allows each clock 30 ppm. */
static const double MOST_DRIFT = 60e-6;

/** Twice the longest gap between PCRs, which bounds the jitter. More is a splice. */
static const double SPLICE_S = 0.2;

void cm_isdbt_oneseg_clock_take(cm_isdbt_oneseg_clock *self, uint8_t *packet, double due_ticks)
{
    if (cm_ts_has_payload(packet) || !self->running)
        self->counter = cm_ts_counter(packet);
    if (!cm_ts_has_pcr(packet))
        return;
    const double offset = (double)cm_ts_pcr(packet) - due_ticks;
    const double error = remainder(offset - self->offset_ticks, (double)TS_PCR_PERIOD);
    if (!self->running || cm_ts_is_discontinuous(packet) || fabs(error) > SPLICE_S * TS_CLOCK_HZ) {
        self->broken = self->running;
        self->offset_ticks = offset;
    } else {
        const double most = MOST_DRIFT * fabs(due_ticks - self->taken_ticks);
        self->offset_ticks += fmax(-most, fmin(error, most));
    }
    self->taken_ticks = due_ticks;
    self->running = true;
    cm_ts_remove_pcr(packet);
}

void cm_isdbt_oneseg_clock_give(cm_isdbt_oneseg_clock *self, uint8_t *packet, unsigned pid,
                                double now_ticks)
{
    // A live schedule turns its time back when its source has stalled.
    const bool broken = self->broken || now_ticks < self->given_ticks;
    const int64_t pcr = llround(self->offset_ticks + now_ticks) % TS_PCR_PERIOD;
    cm_ts_pcr_packet(packet, pid, self->counter, pcr, broken);
    self->broken = false;
    self->given_ticks = now_ticks;
}
