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

enum { CM_FOLD_BYTES = 32, CM_FOLD_WORDS = CM_FOLD_BYTES / 8, CM_FOLD_ROOM = 2 * CM_FOLD_BYTES };

typedef struct cm_folder {
    /** The divider's state after a 1 at the start of each word, at the end of the chunk. */
    uint64_t states[CM_FOLD_WORDS][2];
    /** Folds so many chunks, one at least, into `rest`, which also holds the first. */
    void (*fold)(const struct cm_folder *folder, const uint8_t *later, size_t chunks,
                 uint8_t *rest);
} cm_folder;

/** One step of a divider without input. `taps` are the generator's lower coefficients, the highest
 * first. */
static inline void cm_divider_step(uint64_t state[2], const uint64_t taps[2])
{
    const uint64_t out = state[0] & 1 ? UINT64_MAX : 0;
    state[0] = (state[0] >> 1 | state[1] << 63) ^ (taps[0] & out);
    state[1] = state[1] >> 1 ^ (taps[1] & out);
}

/** Leaves `fold` NULL where the processor has no such product. */
void cm_folder_init(cm_folder *folder, const uint64_t taps[2], cm_simd simd);
void cm_folder_init_avx2(cm_folder *folder);

/**
 * Writes a shorter message with the same remainder to `rest`, and returns its length; or returns 0
 * if that would gain nothing. The divider starts at `start` for `bytes`, and at 0 for `rest`.
 */
size_t cm_fold(const cm_folder *folder, uint32_t start, const uint8_t *bytes, size_t count,
               uint8_t rest[CM_FOLD_ROOM]);
