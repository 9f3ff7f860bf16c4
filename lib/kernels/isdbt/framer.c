// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/framer.h"

#include "core/error.h"
#include "core/memory.h"
#include "isdbt/carrier_map.h"

#include <stdlib.h>
#include <string.h>

struct cm_isdbt_framer {
    cm_isdbt_shape shape;
    cm_isdbt_tmcc tmcc; // of the next frame
    bool user_alarm;
    bool stream_alarm;
    bool follows; // `tmcc` comes from a broadcast stream, and may have new settings
    unsigned index;
    uint8_t bits[2][CM_ISDBT_FRAME_SYMBOLS]; // for coherent and for differential segments
    float signs[2];
    cm_isdbt_carrier_map map;
};

cm_status cm_isdbt_framer_create(const cm_isdbt_settings *settings, cm_isdbt_framer **framer,
                                 cm_error *error)
{
    const cm_status status = cm_isdbt_settings_check(settings, error);
    if (status != CM_OK)
        return status;
    cm_isdbt_framer *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->shape = cm_isdbt_shape_of(settings, false);
    // The first packets go out in the second frame, which is then an even one.
    self->tmcc = (cm_isdbt_tmcc){
        .odd_frame = true, .countdown = TMCC_NO_COUNTDOWN, .current = *settings, .next = *settings};
    cm_isdbt_carrier_map_init(&self->map, settings, false);
    *framer = self;
    return CM_OK;
}

void cm_isdbt_framer_destroy(cm_isdbt_framer *self)
{
    free(self);
}

void cm_isdbt_framer_set_alarm(cm_isdbt_framer *self, bool alarm)
{
    self->user_alarm = alarm;
}

void cm_isdbt_framer_follow(cm_isdbt_framer *self, const cm_isdbt_tmcc *tmcc)
{
    self->tmcc.current = tmcc->current;
    self->tmcc.next = tmcc->next;
    self->tmcc.countdown = tmcc->countdown;
    self->stream_alarm = tmcc->alarm;
    self->follows = true;
}

cm_status cm_isdbt_framer_announce(cm_isdbt_framer *self, const cm_isdbt_settings *next,
                                   unsigned frames, cm_error *error)
{
    const cm_isdbt_settings *current = &self->tmcc.current;
    if (frames < 1 || frames > TMCC_NO_COUNTDOWN)
        return CM_REFUSE(error, "frames", "frames must be 1 to %d", TMCC_NO_COUNTDOWN);
    if (next->mode != current->mode || next->guard_divisor != current->guard_divisor)
        return CM_REFUSE(error, "settings", "a change of mode or guard cannot be announced");
    const cm_status status = cm_isdbt_settings_check(next, error);
    if (status == CM_OK) {
        self->tmcc.next = *next;
        self->tmcc.countdown = frames - 1;
    }
    return status;
}

static void start_frame(cm_isdbt_framer *self)
{
    if (self->follows)
        cm_isdbt_carrier_map_init(&self->map, &self->tmcc.current, false);
    self->tmcc.alarm = self->user_alarm || self->stream_alarm;
    for (int differential = 0; differential < 2; differential++) {
        cm_isdbt_tmcc_encode(&self->tmcc, differential, self->bits[differential]);
        self->signs[differential] = 1;
    }
    self->tmcc.odd_frame = !self->tmcc.odd_frame;
    cm_isdbt_tmcc_count_down(&self->tmcc);
}

void cm_isdbt_framer_run(cm_isdbt_framer *self, const cm_complex *cells, cm_complex *carriers)
{
    const cm_isdbt_carrier_map *map = &self->map;
    if (self->index == 0)
        start_frame(self);
    // Every pilot is on a third carrier, and the other kinds overwrite those that are none.
    for (size_t c = 0; c < self->shape.layout.carriers; c += ISDBT_PILOT_STEP)
        carriers[c] = map->reference[c];
    const uint16_t *data = map->data[self->index % ISDBT_PILOT_PHASES];
    for (size_t i = 0; i < self->shape.cells; i++)
        memcpy(carriers + data[i], cells + i, sizeof *cells);

    for (int differential = 0; differential < 2; differential++)
        self->signs[differential] *= self->bits[differential][self->index] ? -1 : 1;
    for (size_t i = 0; i < map->tmcc.count; i++) {
        const size_t c = map->tmcc.carrier[i];
        carriers[c] = map->reference[c] * self->signs[map->differential[c / map->segment_carriers]];
    }
    for (size_t i = 0; i < map->ac.count; i++)
        carriers[map->ac.carrier[i]] =
            map->reference[map->ac.carrier[i]] * (self->index % 2 ? -1.f : 1.f);
    self->index = (self->index + 1) % CM_ISDBT_FRAME_SYMBOLS;
}
