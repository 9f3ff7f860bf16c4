// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <stddef.h>
#include <stdint.h>

/** The first `count` bytes of the scrambler's sequence. */
void cm_scrambler_sequence(uint8_t *bytes, size_t count);
