// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/burst.h>

/** What a header's mode holds, from its lowest bits up. */
typedef struct cm_diversity_mode {
    unsigned code;         /**< 4 bits: its number */
    size_t buffer_symbols; /**< 8 bits: the length of a turn */
    size_t guard_symbols;  /**< 4 bits: the silence between two turns, and between two heads */
} cm_diversity_mode;

static inline cm_diversity_mode cm_diversity_unpack_mode(uint16_t bits)
{
    const cm_diversity_mode mode = {.code = bits & 15u,
                                    .buffer_symbols = bits >> 4 & 255u,
                                    .guard_symbols = (size_t)bits >> 12};
    return mode;
}

static inline uint16_t cm_diversity_pack_mode(cm_diversity_mode mode)
{
    return (uint16_t)(mode.code | mode.buffer_symbols << 4 | mode.guard_symbols << 12);
}
