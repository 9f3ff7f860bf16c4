// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/** An unnormalised transform from its own input buffer, which it leaves intact, to its output. */
typedef struct cm_fft {
    cm_complex *in;
    cm_complex *out;
    size_t size;
    // One of these does the work.
    struct cm_fft_simd *own;
    struct fftwf_plan_s *plan;
    // Only for a transform by FFTW in two steps.
    struct fftwf_plan_s *second_plan;
    cm_complex *rows, *twiddles;
} cm_fft;

typedef enum cm_fft_direction { CM_FFT_FORWARD, CM_FFT_INVERSE } cm_fft_direction;

/** False when memory ran out. Either way, and on a zeroed struct, cm_fft_release() is safe. */
bool cm_fft_init(cm_fft *fft, size_t size, cm_fft_direction direction);
void cm_fft_release(cm_fft *fft);
void cm_fft_run(cm_fft *fft);

/** Makes (samples - dc) * phasors, with the bracket conjugated if `invert`. */
typedef struct cm_fft_mixing {
    cm_complex dc;
    bool invert;
    const cm_complex *phasors;
} cm_fft_mixing;

/** Mixes `samples`, and transforms the result forward. It may use `in` as scratch. */
void cm_fft_run_mixed(cm_fft *fft, const cm_complex *samples, const cm_fft_mixing *mixing);
