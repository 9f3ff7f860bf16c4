// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/fft.h"

#include "core/maths.h"
#include "core/memory.h"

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

bool cm_fft_init(cm_fft *fft, size_t size, cm_fft_direction direction)
{
    *fft = (cm_fft){.in = cm_alloc(size, sizeof(cm_complex)),
                    .out = cm_alloc(size, sizeof(cm_complex))};
    if (!fft->in || !fft->out)
        return false;

    // An estimated plan starts at once and rounds alike in every run; a measured one does neither.
    // FFTW would still take a measured plan from its wisdom, which GNU Radio loads. But wisdom
    // counts only for plans with the same constraints, and GNU Radio's do not conserve memory.
    fft->plan = fftwf_plan_dft_1d((int)size, fft->in, fft->out,
                                  direction == CM_FFT_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD,
                                  FFTW_ESTIMATE | FFTW_CONSERVE_MEMORY);
    return fft->plan;
}

void cm_fft_release(cm_fft *fft)
{
    if (fft->plan)
        fftwf_destroy_plan(fft->plan);
    free(fft->in);
    free(fft->out);
}

void cm_fft_run(cm_fft *fft)
{
    fftwf_execute(fft->plan);
}
