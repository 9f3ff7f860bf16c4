// SPDX-License-Identifier: GPL-3.0-or-later
#include "interleaver/delay_lines.h"

#include <immintrin.h>

enum { PERIOD = CM_DELAY_LINES_PERIOD };

static inline __m256i load(const uint8_t *from)
{
    return _mm256_loadu_si256((const __m256i *)from);
}

/** Inlined with a constant count of `branches`, the masks stay in registers. */
static inline void pick_from(const cm_delay_lines *self, size_t branches, const uint8_t *now,
                             uint8_t *restrict out, size_t periods)
{
    __m256i masks[CM_DELAY_LINES_MAX_BRANCHES]; // for a register that starts so far behind a branch
    const uint8_t *from[CM_DELAY_LINES_MAX_BRANCHES];
    for (size_t b = 0; b < branches; b++) {
        masks[b] = load(self->mask + self->branch + b);
        from[b] = now - self->delays[b];
    }
    for (size_t done = 0; done < periods * PERIOD; done += PERIOD) {
#pragma GCC unroll 3
        for (size_t at = 0; at < PERIOD; at += 32) {
            __m256i run = _mm256_setzero_si256();
#pragma GCC unroll 12
            for (size_t b = 0; b < branches; b++)
                run |= load(from[b] + done + at) & masks[(at + branches - b) % branches];
            _mm256_storeu_si256((__m256i *)(out + done + at), run);
        }
    }
}

static void pick_avx2(const cm_delay_lines *self, const uint8_t *now, uint8_t *out, size_t periods)
{
    if (self->branches == 2)
        pick_from(self, 2, now, out, periods);
    else if (self->branches == 4)
        pick_from(self, 4, now, out, periods);
    else if (self->branches == 6)
        pick_from(self, 6, now, out, periods);
    else
        pick_from(self, 12, now, out, periods);
}

void cm_delay_lines_dsp_init_avx2(cm_delay_lines_dsp *dsp)
{
    dsp->pick = pick_avx2;
}
