// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <stddef.h>

/** Zeroed memory on a 64-byte boundary, or NULL. Release it with free(). */
void *cm_alloc(size_t count, size_t size);

/** Asks for memory that will soon be needed. An address that does not exist does no harm. */
static inline void cm_prefetch(const void *memory, size_t bytes)
{
    enum { LINE_BYTES = 64, SECOND_LEVEL_CACHE = 2 };
    for (size_t at = 0; at < bytes; at += LINE_BYTES)
        __builtin_prefetch((const char *)memory + at, 0, SECOND_LEVEL_CACHE);
}
