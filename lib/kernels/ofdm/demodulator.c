// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * One window of N samples to its carriers. With the carrier offset e, in carrier spacings,
 *
 *     carriers[k] = gain sum over n of (x[n] - dc) exp(-2 pi j e (t + n) / N) exp(-2 pi j k n / N),
 *
 * where the bracket is conjugated if the spectrum is inverted. The part of the offset that runs
 * across the window is a table of phasors, made at each tuning. The part that belongs to the
 * window's time t is one factor for all carriers. The gain gives them a mean power of 1.
 */
#include <codedmod/ofdm.h>

#include "core/error.h"
#include "core/fft.h"
#include "core/maths.h"
#include "core/memory.h"
#include "ofdm/layout.h"

#include <stdlib.h>

struct cm_ofdm_demodulator {
    cm_ofdm_layout layout;
    cm_ofdm_tuning tuning;
    cm_fft fft;
    _Alignas(64) cm_complex phasors[]; // the offset and the gain, across one window
};

cm_status cm_ofdm_demodulator_create(const cm_ofdm_layout *layout,
                                     cm_ofdm_demodulator **demodulator, cm_error *error)
{
    const cm_status status = cm_ofdm_layout_check(layout, error);
    if (status != CM_OK)
        return status;
    cm_ofdm_demodulator *self = cm_alloc(1, sizeof *self + layout->fft_size * sizeof(cm_complex));
    if (!self || !cm_fft_init(&self->fft, layout->fft_size, CM_FFT_FORWARD)) {
        cm_ofdm_demodulator_destroy(self);
        return cm_out_of_memory(error);
    }
    self->layout = *layout;
    cm_ofdm_demodulator_tune(self, &(cm_ofdm_tuning){.rms = 1});
    *demodulator = self;
    return CM_OK;
}

void cm_ofdm_demodulator_destroy(cm_ofdm_demodulator *self)
{
    if (self)
        cm_fft_release(&self->fft);
    free(self);
}

void cm_ofdm_demodulator_tune(cm_ofdm_demodulator *self, const cm_ofdm_tuning *tuning)
{
    const double size = (double)self->layout.fft_size;
    self->tuning = *tuning;
    cm_phase_ramp(self->phasors, self->layout.fft_size,
                  sqrt((double)self->layout.carriers) / (size * tuning->rms), 0,
                  -2 * M_PI * tuning->offset_carriers / size);
}

void cm_ofdm_demodulate_turned(cm_ofdm_demodulator *self, const cm_complex *window, double phase,
                               cm_complex *carriers)
{
    const cm_fft_mixing mixing = {
        .dc = self->tuning.dc, .invert = self->tuning.inverted, .phasors = self->phasors};
    cm_fft_run_mixed(&self->fft, window, &mixing);
    cm_ofdm_from_bins(&self->layout, carriers, self->fft.out, cexpf(-I * (float)phase));
}

void cm_ofdm_demodulator_run(cm_ofdm_demodulator *self, const cm_complex *window,
                             double time_samples, cm_complex *carriers)
{
    const double turns =
        self->tuning.offset_carriers * time_samples / (double)self->layout.fft_size;
    cm_ofdm_demodulate_turned(self, window, 2 * M_PI * (turns - floor(turns)), carriers);
}
