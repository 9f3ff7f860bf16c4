// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/symbol_queue.h"

#include "isdbt/shape.h"

#include <string.h>

enum { FRAME = CM_ISDBT_FRAME_SYMBOLS };

static void drop_oldest(cm_isdbt_symbol_queue *self)
{
    self->count--;
    self->oldest = self->count ? (self->oldest + 1) % FRAME : 0; // the first place stays in cache
}

cm_complex *cm_isdbt_queue_add(cm_isdbt_symbol_queue *self)
{
    if (self->count == FRAME)
        drop_oldest(self);
    return self->carriers[(self->oldest + self->count++) % FRAME];
}

cm_isdbt_symbol *cm_isdbt_queue_symbol(cm_isdbt_symbol_queue *self, size_t age)
{
    return &self->symbols[(self->oldest + self->count - 1 - age) % FRAME];
}

size_t cm_isdbt_queue_read(cm_isdbt_symbol_queue *self, cm_complex *carriers,
                           cm_isdbt_symbol *symbol)
{
    if (!self->released)
        return 0;
    *symbol = self->symbols[self->oldest];
    const cm_isdbt_settings *settings = &symbol->settings;
    const size_t count =
        cm_isdbt_layout(settings->mode, settings->guard_divisor, symbol->oneseg).carriers;
    const unsigned due = (self->last.index + 1) % FRAME;
    symbol->restart = !self->flowing || !cm_isdbt_settings_equal(settings, &self->last.settings);
    if (symbol->restart || symbol->index == due) {
        memcpy(carriers, self->carriers[self->oldest], count * sizeof *carriers);
        drop_oldest(self);
        self->released--;
    } else {
        memset(carriers, 0, count * sizeof *carriers);
        symbol->index = due;
    }
    self->last = *symbol;
    self->flowing = true;
    return count;
}
