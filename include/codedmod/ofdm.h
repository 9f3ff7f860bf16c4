// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

enum { CM_OFDM_MAX_FFT_SIZE = 1 << 16 };

/**
 * The shape of an OFDM symbol. Carriers count upwards in frequency. Carrier c sits in bin
 * c - carriers / 2; with `empty_dc`, those from bin 0 on move up by one.
 */
typedef struct cm_ofdm_layout {
    size_t fft_size; /**< 8 to CM_OFDM_MAX_FFT_SIZE */
    size_t carriers;
    size_t prefix_samples;
    bool empty_dc;
} cm_ofdm_layout;

/** Carriers to samples: inverse FFT, cyclic prefix, tapered edges and a limit at full scale. */
typedef struct cm_ofdm_modulator cm_ofdm_modulator;

typedef struct cm_ofdm_modulator_config {
    cm_ofdm_layout layout;
    /** Each symbol fades into the next over this many samples of the prefix, to narrow the
     * spectrum. */
    size_t taper_samples;
    /** Of the output, for carriers of mean power 1. Magnitudes never exceed 1. */
    float rms;
    /**
     * 0, or 0.5 to 10: cuts the peaks above so many times the RMS level, and raises what is left to
     * full scale in place of `rms`. That adds noise inside the band alone. At 1.25 the MER is about
     * 13 dB, at 2 about 24 dB, and at 2.5 about 36 dB.
     */
    float clip_ratio;
} cm_ofdm_modulator_config;

CM_API cm_status cm_ofdm_modulator_create(const cm_ofdm_modulator_config *config,
                                          cm_ofdm_modulator **modulator, cm_error *error);
CM_API void cm_ofdm_modulator_destroy(cm_ofdm_modulator *modulator);

/** Writes one symbol of prefix_samples + fft_size samples. NaN is sent as silence. */
CM_API void cm_ofdm_modulator_run(cm_ofdm_modulator *modulator, const cm_complex *carriers,
                                  cm_complex *samples);

/** Samples to carriers, for a caller that knows the timing: removes DC and an offset, then FFT. */
typedef struct cm_ofdm_demodulator cm_ofdm_demodulator;

/** The corrections, in the order in which they are made. */
typedef struct cm_ofdm_tuning {
    cm_complex dc;
    bool inverted;          /**< conjugate the samples */
    double offset_carriers; /**< the signal is this many carrier spacings too high */
    double rms;             /**< a signal of this level gives carriers of mean power 1 */
} cm_ofdm_tuning;

/** Starts with no corrections and an `rms` of 1. */
CM_API cm_status cm_ofdm_demodulator_create(const cm_ofdm_layout *layout,
                                            cm_ofdm_demodulator **demodulator, cm_error *error);
CM_API void cm_ofdm_demodulator_destroy(cm_ofdm_demodulator *demodulator);
CM_API void cm_ofdm_demodulator_tune(cm_ofdm_demodulator *demodulator,
                                     const cm_ofdm_tuning *tuning);

/**
 * Transforms the fft_size samples of `window`. They start `time_samples` after any instant that the
 * caller keeps fixed, so that the offset's phase runs on from symbol to symbol.
 */
CM_API void cm_ofdm_demodulator_run(cm_ofdm_demodulator *demodulator, const cm_complex *window,
                                    double time_samples, cm_complex *carriers);
