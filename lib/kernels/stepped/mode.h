// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/stepped.h>

/* A header's `mode`, from the top: points 2 bits, square 1, Z8 1, strength 2, side 2, length 8. */

static inline uint16_t cm_stepped_mode_of(const cm_stepped_config *config)
{
    return (uint16_t)(((config->points > 64) + (config->points > 256)) << 14 |
                      config->square << 13 | (config->code.modulus == 8) << 12 |
                      config->code.strength << 10 | (int)config->side << 8 | config->code.length);
}

/** Leaves the checking to the codec. */
static inline cm_stepped_config cm_stepped_config_of(uint16_t mode)
{
    return (cm_stepped_config){.points = 64 << 2 * (mode >> 14),
                               .square = (mode >> 13 & 1) != 0,
                               .code = {mode >> 12 & 1 ? 8 : 4, mode >> 10 & 3, mode & 255},
                               .side = (cm_stepped_side)(mode >> 8 & 3)};
}
