// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/stepped.h>

/*
 * A header's `mode`, from the top: size 2 bits, square 1, Z8 1, strength 2, side 2, length 8. The
 * sizes 0 to 2 are 64, 256 and 1024 points.
 */
enum { STEPPED_SIZE_1024_Z16 = 3 };

static inline uint16_t cm_stepped_mode_of(const cm_stepped_config *config)
{
    const int size = config->code.modulus == 16 ? STEPPED_SIZE_1024_Z16
                                                : (config->points > 64) + (config->points > 256);
    return (uint16_t)(size << 14 | config->square << 13 | (config->code.modulus == 8) << 12 |
                      config->code.strength << 10 | (int)config->side << 8 | config->code.length);
}

/** Leaves the checking to the codec. */
static inline cm_stepped_config cm_stepped_config_of(uint16_t mode)
{
    const int size = mode >> 14;
    cm_stepped_config config = {.points = 64 << 2 * size,
                                .square = (mode >> 13 & 1) != 0,
                                .code = {mode >> 12 & 1 ? 8 : 4, mode >> 10 & 3, mode & 255},
                                .side = (cm_stepped_side)(mode >> 8 & 3)};
    if (size == STEPPED_SIZE_1024_Z16 && config.code.modulus == 4) {
        config.points = 1024;
        config.code.modulus = 16;
    }
    return config;
}
