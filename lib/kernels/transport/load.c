// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A leaky bucket: over a span in which the channel is never idle, it falls behind by
 * bits / channel_bit_rate - seconds. A key picture may do that for a moment without harm.
 */
#include "transport/load.h"

/** A third of the 0.7 s that video decoders usually hold. */
static const double HARMFUL_DELAY_S = 0.25;

/** A stream made for the channel's very rate may seem this much faster, from rounded PCRs. */
static const double RATE_TOLERANCE = 1e-3;

static double delay_s(const cm_load *self, cm_load_span span)
{
    return span.bits / self->channel_bit_rate - span.seconds;
}

static void extend(cm_load_span *span, cm_load_span more)
{
    span->bits += more.bits;
    span->seconds += more.seconds;
}

void cm_load_follow(cm_load *self, cm_pcr_step step)
{
    if (!step.has_pcr)
        return;
    const cm_load_span span = {.bits = 8.0 * TS_PACKET_BYTES * (double)self->packets,
                               .seconds = step.ticks / TS_CLOCK_HZ};
    self->packets = 0;
    if (span.seconds == 0 || self->channel_bit_rate == 0)
        return;
    extend(&self->all, span);
    extend(&self->busy, span);
    if (delay_s(self, self->busy) <= 0)
        self->busy = (cm_load_span){0};
    else if (delay_s(self, self->busy) > delay_s(self, self->worst))
        self->worst = self->busy;
}

double cm_load_excess_bit_rate(const cm_load *self, bool ended)
{
    if (self->all.seconds == 0)
        return 0;
    if (ended && delay_s(self, self->all) > RATE_TOLERANCE * self->all.seconds)
        return self->all.bits / self->all.seconds;
    return delay_s(self, self->worst) > HARMFUL_DELAY_S ? self->worst.bits / self->worst.seconds
                                                        : 0;
}
