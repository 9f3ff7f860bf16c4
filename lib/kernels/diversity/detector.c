// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Maximum-likelihood detection of the words of a diversity code, with known gains.
 *
 * Symbol i of a word x goes out from transmit antenna i, and receive antenna a has r[a][i] =
 * g[a][i] x[i] + noise, white and of the same power everywhere. The most likely word has the least
 * sum of |r - g x|^2. Without the terms that do not depend on x, that is the greatest
 *
 *     sum over i of  Re(z[i] conj(x[i])) - p[i] |x[i]|^2 / 2,
 *
 *     z[i] = sum over a of r[a][i] conj(g[a][i]),   p[i] = sum over a of |g[a][i]|^2.
 *
 * z is maximum-ratio combining, so more receive antennas add nothing to the search. This file makes
 * z and p for a run of words, and search_loop.h then tries every word of the code book.
 */
#include "core/error.h"
#include "core/memory.h"
#include "diversity/search_loop.h"

#include <stdlib.h>
#include <string.h>

struct cm_diversity_detector {
    cm_diversity_dsp dsp;
    int antennas;
    _Alignas(64) cm_diversity_sums sums;
};

void cm_diversity_dsp_init(cm_diversity_dsp *dsp, cm_simd simd)
{
    dsp->search = search_words;
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_diversity_dsp_init_avx2(dsp);
#else
    (void)simd;
#endif
}

cm_status cm_diversity_detector_create(int antennas, cm_diversity_detector **detector,
                                       cm_error *error)
{
    if (antennas < 1 || antennas > CM_BURST_MAX_ANTENNAS)
        return CM_REFUSE(error, "rx_antennas", "receive antennas must be 1 to %d",
                         CM_BURST_MAX_ANTENNAS);
    cm_diversity_detector *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    cm_diversity_dsp_init(&self->dsp, cm_simd_detect());
    self->antennas = antennas;
    *detector = self;
    return CM_OK;
}

void cm_diversity_detector_destroy(cm_diversity_detector *self)
{
    free(self);
}

/** Inlined with a constant `length`, it vectorises. */
static inline void add_antenna(cm_diversity_sums *restrict sums, const float *received,
                               const float *gains, size_t length, size_t count)
{
    for (size_t w = 0; w < count; w++) {
        for (size_t i = 0; i < length; i++) {
            const size_t at = 2 * (w * length + i);
            sums->real[i][w] += received[at] * gains[at] + received[at + 1] * gains[at + 1];
            sums->imaginary[i][w] += received[at + 1] * gains[at] - received[at] * gains[at + 1];
            sums->power[i][w] += gains[at] * gains[at] + gains[at + 1] * gains[at + 1];
        }
    }
}

void cm_diversity_detect(cm_diversity_detector *self, const cm_diversity_code *code,
                         const cm_complex *const *received, const cm_complex *const *gains,
                         size_t count, uint8_t *labels)
{
    for (size_t done = 0; done < count; done += DIVERSITY_RUN) {
        const size_t run = CM_MIN(count - done, (size_t)DIVERSITY_RUN),
                     first = done * code->antennas;
        memset(&self->sums, 0, sizeof self->sums);
        for (int a = 0; a < self->antennas; a++) {
            const float *r = (const float *)(received[a] + first),
                        *z = (const float *)(gains[a] + first);
            if (code->antennas == 2)
                add_antenna(&self->sums, r, z, 2, run);
            else
                add_antenna(&self->sums, r, z, code->antennas, run);
        }
        int32_t found[DIVERSITY_RUN];
        self->dsp.search(code, &self->sums, found);
        for (size_t w = 0; w < run; w++)
            labels[done + w] = (uint8_t)found[w];
    }
}
