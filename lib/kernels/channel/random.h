// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <stdint.h>

/** SplitMix64. Any value is a good seed. */
static inline uint64_t cm_random_next(uint64_t *state)
{
    uint64_t bits = *state += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

/** At least 0, and below 1. */
static inline double cm_random_uniform(uint64_t *state)
{
    return (double)(cm_random_next(state) >> 11) * 0x1p-53;
}
