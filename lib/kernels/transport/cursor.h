// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/bytes.h"

#include <stdbool.h>
#include <stddef.h>

/**
 * The unread part of bytes that nobody vouches for. Whatever asks for more than is left gets
 * nothing, and empties the cursor. So no length in a table can lead outside it, and loops end.
 */
typedef struct cm_cursor {
    const uint8_t *bytes;
    size_t count;
} cm_cursor;

static inline cm_cursor cm_cursor_take(cm_cursor *cursor, size_t count)
{
    if (count == 0)
        return (cm_cursor){NULL, 0};
    if (count > cursor->count) {
        cursor->count = 0;
        return (cm_cursor){NULL, 0};
    }
    const cm_cursor taken = {cursor->bytes, count};
    cursor->bytes += count;
    cursor->count -= count;
    return taken;
}

/** A number of up to four bytes, most significant first. */
static inline unsigned cm_cursor_number(cm_cursor *cursor, size_t count)
{
    cm_cursor field = cm_cursor_take(cursor, count);
    return (unsigned)cm_get_field(&field.bytes, (int)field.count);
}

/** What follows a length of 8 bits. */
static inline cm_cursor cm_cursor_string(cm_cursor *cursor)
{
    return cm_cursor_take(cursor, cm_cursor_number(cursor, 1));
}

/** What follows four other bits and a length of 12. */
static inline cm_cursor cm_cursor_loop(cm_cursor *cursor)
{
    return cm_cursor_take(cursor, cm_cursor_number(cursor, 2) & 0xFFF);
}

/** What follows three other bits. */
static inline unsigned cm_cursor_pid(cm_cursor *cursor)
{
    return cm_cursor_number(cursor, 2) & 0x1FFF;
}

/** Moves past the next descriptor with this tag, and gives its contents. */
static inline bool cm_cursor_find_descriptor(cm_cursor *descriptors, unsigned tag, cm_cursor *found)
{
    while (descriptors->count) {
        const unsigned its_tag = cm_cursor_number(descriptors, 1);
        *found = cm_cursor_string(descriptors);
        if (its_tag == tag && found->count)
            return true;
    }
    return false;
}
