// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt.h>

/*
 * The (273,191) difference-set code, shortened, that protects TMCC and the earthquake warning. A
 * word is a frame's 204 bits, one in each byte. The code covers those from `first` on.
 */

enum { ISDBT_PARITY_BITS = 82 };

/** Fills in the last ISDBT_PARITY_BITS. */
void cm_isdbt_signalling_encode(uint8_t *word, int first);

/** Corrects up to 8 bits. Returns whether the result is a code word. */
bool cm_isdbt_signalling_decode(uint8_t *word, int first);

/** Reads `count` bits, the most significant first, and moves the cursor on. */
static inline uint64_t cm_isdbt_get_bits(const uint8_t **cursor, int count)
{
    uint64_t value = 0;
    while (count--)
        value = value << 1 | *(*cursor)++;
    return value;
}
