// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * FFTW does the transforms, except for powers of two with AVX2 or AVX-512. There fft_rows.h is
 * quicker than an estimated plan, and mixes a receiver's samples in the same pass.
 */
#include "core/fft.h"

#include "core/fft_simd.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/products.h"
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

/*
 * For ISDB-T's 8192 points the estimated plan takes up to twice as long as a measured one, so we
 * take Cooley and Tukey's step ourselves: a transform of every 64th sample into each row, a turn of
 * each value, and a transform down each column. The rows are padded, or a column would lie in one
 * set of the cache.
 */
enum { ROWS = 64, COLUMNS = 128, PITCH = COLUMNS + 8, TWO_STEP_SIZE = ROWS * COLUMNS };

static bool plan_two_steps(cm_fft *fft, int sign)
{
    fft->rows = cm_alloc(ROWS * PITCH, sizeof(cm_complex));
    fft->twiddles = cm_alloc(ROWS * PITCH, sizeof(cm_complex));
    if (!fft->rows || !fft->twiddles)
        return false;
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++)
            fft->twiddles[row * PITCH + column] =
                (cm_complex)cexp(I * 2 * M_PI * sign * row * column / TWO_STEP_SIZE);
    const fftwf_iodim along_row = {.n = COLUMNS, .is = ROWS, .os = 1};
    const fftwf_iodim each_row = {.n = ROWS, .is = 1, .os = PITCH};
    const fftwf_iodim down_column = {.n = ROWS, .is = PITCH, .os = COLUMNS};
    const fftwf_iodim each_column = {.n = COLUMNS, .is = 1, .os = 1};
    fft->plan =
        fftwf_plan_guru_dft(1, &along_row, 1, &each_row, fft->in, fft->rows, sign, PLANNING);
    fft->second_plan =
        fftwf_plan_guru_dft(1, &down_column, 1, &each_column, fft->rows, fft->out, sign, PLANNING);
    return fft->plan && fft->second_plan;
}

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
    if (size == TWO_STEP_SIZE)
        return plan_two_steps(fft, sign);
    fft->plan = fftwf_plan_dft_1d((int)size, fft->in, fft->out, sign, PLANNING);
    return fft->plan;
}

void cm_fft_release(cm_fft *fft)
{
    if (fft->plan)
        fftwf_destroy_plan(fft->plan);
    if (fft->second_plan)
        fftwf_destroy_plan(fft->second_plan);
    free(fft->rows);
    free(fft->twiddles);
    free(fft->own);
    free(fft->in);
    free(fft->out);
}

void cm_fft_run(cm_fft *fft)
{
    if (fft->own) {
        fft->own->run(fft->own, fft->in, NULL, fft->out);
        return;
    }
    fftwf_execute(fft->plan);
    if (!fft->second_plan)
        return;
    cm_multiply(fft->rows, fft->rows, fft->twiddles, ROWS * PITCH);
    fftwf_execute(fft->second_plan);
}

void cm_fft_run_mixed(cm_fft *fft, const cm_complex *samples, const cm_fft_mixing *mixing)
{
    if (fft->own) {
        fft->own->run(fft->own, samples, mixing, fft->out);
        return;
    }
    mix_c(fft->in, samples, &mixing->dc, mixing->invert, mixing->phasors, fft->size);
    cm_fft_run(fft);
}
