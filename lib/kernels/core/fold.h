// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * Shortens a message without changing its remainder by a generator polynomial of degree up to 128,
 * as a CRC or a BCH code needs it. Bits go lowest first.
 *
 * A bit may be cleared if the state that it would leave in the divider after d steps is added to
 * the message d bits further on. For 64 bits at once, that is a product without carries. So each
 * chunk of 32 bytes is folded into the next, and only the last is left for the tables.
 */

#include "core/simd.h"

#include <stddef.h>
#include <stdint.h>

enum { CM_FOLD_BYTES = 32, CM_FOLD_WORDS = CM_FOLD_BYTES / 8 };

typedef struct cm_folder {
    /** The divider's state after a 1 at the start of each word, at the end of the chunk. */
    uint64_t states[CM_FOLD_WORDS][2];
    /** Folds so many chunks, one at least, into `rest`, which also holds the first. */
    void (*fold)(const struct cm_folder *folder, const uint8_t *later, size_t chunks,
                 uint8_t *rest);
} cm_folder;

/** `taps` are the generator's lower coefficients, the highest first. Leaves `fold` NULL where the
 * processor has no such product. */
void cm_folder_init(cm_folder *folder, const uint64_t taps[2], cm_simd simd);
void cm_folder_init_avx2(cm_folder *folder);
