// SPDX-License-Identifier: GPL-3.0-or-later
#include "stream/recent_bytes.h"

#include "core/maths.h"

#include <stdlib.h>
#include <string.h>

bool cm_recent_bytes_init(cm_recent_bytes *self, size_t size)
{
    uint8_t *memory = calloc(2, size);
    *self = (cm_recent_bytes){.size = size, .bytes = memory, .lost = memory ? memory + size : NULL};
    return memory;
}

void cm_recent_bytes_release(cm_recent_bytes *self)
{
    free(self->bytes);
}

void cm_recent_bytes_append(cm_recent_bytes *self, const cm_piece *piece, const uint8_t *bytes,
                            const uint8_t *lost)
{
    const uint64_t end = piece->offset + piece->length;
    self->held.start = CM_MAX(self->held.start, end - CM_MIN(end, self->size));
    for (uint64_t at = CM_MAX(self->held.end, self->held.start); at < end;) {
        const bool in_gap = at < piece->offset;
        const size_t place = at % self->size;
        const size_t count = CM_MIN((in_gap ? piece->offset : end) - at, self->size - place);
        if (in_gap) {
            memset(self->lost + place, 1, count);
            self->any_lost = true;
        } else {
            const uint8_t *marks = lost + (at - piece->offset);
            memcpy(self->bytes + place, bytes + (at - piece->offset), count);
            self->any_lost |= cm_has_loss(marks, count);
            if (self->any_lost)
                memcpy(self->lost + place, marks, count);
        }
        at += count;
    }
    self->held.end = end;
}

cm_comparison cm_recent_bytes_compare(const cm_recent_bytes *self, const cm_piece *piece,
                                      const uint8_t *bytes, const uint8_t *lost)
{
    cm_comparison result = {.first_gain = UINT64_MAX};
    for (size_t i = 0; i < piece->length; i++) {
        const size_t place = (piece->offset + i) % self->size;
        if (lost && lost[i])
            continue;
        if (self->lost[place])
            result.first_gain = CM_MIN(result.first_gain, piece->offset + i);
        else
            result.differs |= bytes[i] != self->bytes[place];
    }
    return result;
}

void cm_recent_bytes_mend(cm_recent_bytes *self, const cm_piece *piece, const uint8_t *bytes,
                          const uint8_t *lost)
{
    for (size_t i = 0; i < piece->length; i++) {
        const size_t place = (piece->offset + i) % self->size;
        if (!lost || !lost[i]) {
            self->bytes[place] = bytes[i];
            self->lost[place] = 0;
        }
    }
}
