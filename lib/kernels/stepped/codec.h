// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "stepped/constellation.h"
#include "stepped/group.h"

/** The origin is half a modulus past a multiple of 32, so a cell's low bits are its value's. */
struct cm_stepped_codec {
    cm_stepped_constellation constellation;
    cm_stepped_config config; /**< with the modulus filled in */
    cm_lee *lee;
    size_t checks, data_points; /**< of a word */
    int label_bits;
    int code_bits;
    int side_bits; /**< of a check slot */
};
