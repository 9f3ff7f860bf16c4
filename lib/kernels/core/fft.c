// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * FFTW does the transforms, except for powers of two with AVX2 or AVX-512. There fft_rows.h is
 * quicker than an estimated plan, and mixes a receiver's samples in the same pass.
 */
#include "core/fft.h"

#include "core/fft_simd.h"
#include "core/memory.h"
#include "core/vector_c.h"

#include <fftw3.h>
#include <stdlib.h>

/**
 * GNU Radio plans too, under a lock that we cannot reach. It also starts FFTW's threads, and its
 * saved wisdom fits only a planner that was made after that.
 *
 * FFTW has one planner in a process, and both calls leave pointers in it to its library of threads.
 * There is no way to take them back, so libcodedmod is linked to stay loaded after dlclose().
 */
__attribute__((constructor)) static void share_the_planner(void)
{
    fftwf_init_threads();
    fftwf_make_planner_thread_safe();
}

/*
 * An estimated plan starts at once and rounds alike in every run; a measured one does neither.
 * FFTW would still take a measured plan from its wisdom, which GNU Radio loads. But wisdom counts
 * only for plans with the same constraints, and GNU Radio's do not conserve memory.
 */
static const unsigned PLANNING = FFTW_ESTIMATE | FFTW_CONSERVE_MEMORY;

bool cm_fft_init(cm_fft *fft, size_t size, cm_fft_direction direction)
{
    *fft = (cm_fft){.in = cm_alloc(size, sizeof(cm_complex)),
                    .out = cm_alloc(size, sizeof(cm_complex)),
                    .size = size};
    if (!fft->in || !fft->out)
        return false;
#ifdef CM_HAVE_AVX2
    const cm_simd simd = cm_simd_detect();
    if (cm_simd_has_avx2(simd) && size >= CM_FFT_LEAST_AVX2 && !(size & (size - 1))) {
        const bool wide = simd == CM_SIMD_AVX512 && size >= CM_FFT_LEAST_AVX512;
        fft->own =
            wide ? cm_fft_create_avx512(size, direction) : cm_fft_create_avx2(size, direction);
        return fft->own;
    }
#endif
    const int sign = direction == CM_FFT_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD;
    fft->plan = fftwf_plan_dft_1d((int)size, fft->in, fft->out, sign, PLANNING);
    return fft->plan;
}

void cm_fft_release(cm_fft *fft)
{
    if (fft->plan)
        fftwf_destroy_plan(fft->plan);
    free(fft->own);
    free(fft->in);
    free(fft->out);
}

void cm_fft_run_mixed(cm_fft *fft, const cm_complex *samples, const cm_fft_mixing *mixing)
{
    if (fft->own) {
        fft->own->run(fft->own, samples, mixing, fft->out);
        return;
    }
    if (mixing)
        mix_c(fft->in, samples, &mixing->dc, mixing->invert, mixing->phasors, fft->size);
    fftwf_execute(fft->plan);
}

void cm_fft_run(cm_fft *fft)
{
    cm_fft_run_mixed(fft, fft->in, NULL);
}
