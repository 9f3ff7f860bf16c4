// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/ofdm.h>

#include "core/vector.h"

/** cm_ofdm_demodulator_run() for a caller that keeps the offset's phase itself. */
void cm_ofdm_demodulate_turned(cm_ofdm_demodulator *demodulator, const cm_complex *window,
                               double phase, cm_complex *carriers);

/** From the next symbol on. The modulator must have been made with a clip_ratio. */
void cm_ofdm_modulator_set_clip_ratio(cm_ofdm_modulator *modulator, float clip_ratio);

cm_status cm_ofdm_layout_check(const cm_ofdm_layout *layout, cm_error *error);

/** Writes carriers * factor to their bins, and leaves the other bins alone. */
void cm_ofdm_to_bins(const cm_ofdm_layout *layout, cm_complex *bins, const cm_complex *carriers,
                     cm_complex factor);

/** The reverse: carriers = their bins * factor. */
void cm_ofdm_from_bins(const cm_ofdm_layout *layout, cm_complex *carriers, const cm_complex *bins,
                       cm_complex factor);
