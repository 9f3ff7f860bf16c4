// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A fractional delay, for timing loops. A band-limited signal between its samples is
 *
 *     x(n + d) = sum over t of x[n + t] sinc(t - d).
 *
 * The sum is cut to a few taps under a window, and tabulated for evenly spaced d. A clock offset is
 * small, so one row of the table serves a run of 32 outputs, which makes the run a plain FIR
 * filter.
 */
#include "filter/retimer.h"

#include "core/maths.h"

/** Of the cosh window, which is close to Kaiser's: more gives less ripple, in a narrower band. */
static const double WINDOW_SHAPE = 5.2;

void cm_retimer_init(cm_retimer *self, size_t tap_count)
{
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    self->tap_count = tap_count;
    const double half = (double)tap_count / 2;
    for (int phase = 0; phase <= CM_RETIMER_PHASES; phase++) {
        float *taps = self->taps[phase], sum = 0;
        for (size_t t = 0; t < tap_count; t++) {
            const double x = (double)t - (half - 1) - (double)phase / CM_RETIMER_PHASES;
            const double window = cosh(WINDOW_SHAPE * sqrt(fmax(1 - x * x / (half * half), 0)));
            taps[t] = (float)(window * cm_sinc(x));
            sum += taps[t];
        }
        for (size_t t = 0; t < tap_count; t++)
            taps[t] /= sum;
    }
}

void cm_retimer_run(const cm_retimer *self, const cm_complex *in, double start, double step,
                    cm_complex *out, size_t count)
{
    enum { RUN = 32 };
    const double whole = floor(start);
    in += (ptrdiff_t)whole + 1 - (ptrdiff_t)self->tap_count / 2;
    // In fixed point, with 32 bits of fraction: the delay in the middle of each run.
    int64_t delay = llround((start - whole + (step - 1) * (RUN - 1) / 2) * 0x1p32);
    const int64_t slip = llround((step - 1) * RUN * 0x1p32);
    for (size_t done = 0; done < count; done += RUN, delay += slip) {
        const size_t phase = ((delay & 0xFFFFFFFF) * CM_RETIMER_PHASES + (1LL << 31)) >> 32;
        self->dsp.filter(out + done, in + (ptrdiff_t)done + (delay >> 32), self->taps[phase],
                         self->tap_count, CM_MIN((size_t)RUN, count - done));
    }
}
