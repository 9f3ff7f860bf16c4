// SPDX-License-Identifier: GPL-3.0-or-later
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
    if (simd == CM_SIMD_AVX2)
        cm_diversity_dsp_init_avx2(dsp);
#else
    (void)simd;
#endif
}

cm_status cm_diversity_detector_create(int antennas, cm_diversity_detector **detector,
                                       cm_error *error)
{
    if (antennas < 1 || antennas > CM_BURST_MAX_ANTENNAS)
        return CM_INVALID(error, "receive antennas must be 1 to %d", CM_BURST_MAX_ANTENNAS);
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
