// SPDX-License-Identifier: GPL-3.0-or-later
#include "interleaver/delay_lines.h"

#include "core/maths.h"
#include "core/memory.h"

#include <assert.h>
#include <string.h>

enum { PERIOD = CM_DELAY_LINES_PERIOD };

bool cm_delay_lines_init(cm_delay_lines *self, size_t max_delay, size_t max_count)
{
    cm_delay_lines_dsp_init(&self->dsp, cm_simd_detect());
    self->capacity = 2 * max_delay + max_count; // the history moves down at most once in its length
    self->memory = cm_alloc(self->capacity + PERIOD, 1);
    return self->memory;
}

void cm_delay_lines_reset(cm_delay_lines *self, size_t branches, size_t first_delay, ptrdiff_t step)
{
    assert(branches);
    self->branches = branches;
    self->branch = 0;
    for (size_t b = 0; b < branches; b++)
        self->delays[b] = first_delay + (size_t)((ptrdiff_t)b * step);
    for (size_t i = 0; i < sizeof self->mask; i++)
        self->mask[i] = i % branches ? 0 : 0xFF;
    self->filled = self->longest = CM_MAX(self->delays[0], self->delays[branches - 1]);
    memset(self->memory, 0, self->longest);
}

static inline uint64_t word_at(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/** Masking whole runs of each branch's delay vectorises, where picking single bytes does not. */
static void pick_c(const cm_delay_lines *self, const uint8_t *now, uint8_t *out, size_t periods)
{
    for (size_t done = 0; done < periods * PERIOD; done += PERIOD) {
        uint64_t run[PERIOD / 8] = {0};
        for (size_t b = 0; b < self->branches; b++) {
            const uint8_t *from = now + done - self->delays[b],
                          *mask = self->mask + self->branches + self->branch - b;
#pragma GCC unroll 12
            for (size_t i = 0; i < PERIOD / 8; i++)
                run[i] |= word_at(from + 8 * i) & word_at(mask + 8 * i);
        }
        memcpy(out + done, run, PERIOD);
    }
}

void cm_delay_lines_dsp_init(cm_delay_lines_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_delay_lines_dsp){.pick = pick_c};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_delay_lines_dsp_init_avx2(dsp);
#else
    (void)simd;
#endif
}

void cm_delay_lines_run(cm_delay_lines *self, const uint8_t *in, uint8_t *out, size_t count)
{
    assert(self->branches);
    if (self->filled + count > self->capacity) {
        memmove(self->memory, self->memory + self->filled - self->longest, self->longest);
        self->filled = self->longest;
    }
    const uint8_t *now = memcpy(self->memory + self->filled, in, count);
    const size_t whole = count - count % PERIOD;
    self->dsp.pick(self, now, out, count / PERIOD);
    if (whole < count) {
        uint8_t last[PERIOD];
        self->dsp.pick(self, now + whole, last, 1);
        memcpy(out + whole, last, count - whole);
    }
    self->filled += count;
    self->branch = (self->branch + count) % self->branches;
}
