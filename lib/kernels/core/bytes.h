// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <stdint.h>

/** Writes the low `count` bytes of `value`, most significant first, and moves the cursor on. */
static inline void cm_put_field(uint8_t **cursor, uint64_t value, int count)
{
    while (count--)
        *(*cursor)++ = (uint8_t)(value >> 8 * count);
}

static inline uint64_t cm_get_field(const uint8_t **cursor, int count)
{
    uint64_t value = 0;
    while (count--)
        value = value << 8 | *(*cursor)++;
    return value;
}
