// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * A simulated radio channel. In order: the transmitter's image, leak and oscillator; amplifier,
 * paths, inversion, carrier offset, noise and interference; the receiver's image and spur; DC, the
 * converter, gain.
 *
 * The paths are scaled to leave the mean power in the occupied band as it is. The output is longer
 * than the input by the longest delay. A fractional delay is flat over 90% of the band. The same
 * seed gives the same output, however the stream is cut. It holds fewer than 88 samples back.
 *
 * Call `_write`, then `_read` until it has nothing more; at the end `_finish`, and `_read` again.
 */
typedef struct cm_channel cm_channel;

enum { CM_CHANNEL_MAX_PATHS = 32, CM_CHANNEL_MAX_DELAY_SAMPLES = 65536, CM_CHANNEL_MAX_TONES = 8 };

typedef struct cm_channel_path {
    double delay_samples; /**< 0 to CM_CHANNEL_MAX_DELAY_SAMPLES */
    cm_complex gain;
} cm_channel_path;

/** The faults of a pair of radios; zeros give none. Powers are over the signal's, and at most 1. */
typedef struct cm_channel_radios {
    double tx_image; /**< |a|^2 in x + a conj(x) */
    double leak;     /**< a constant, which stays on between bursts */
    /** White noise through one pole: its RMS value, up to 1, and the pole's frequency. */
    double phase_noise_radians, corner_cycles_per_sample;
    /** The phase wanders, with a variance of 2 pi times this in a sample. */
    double linewidth_cycles_per_sample;
    /** The carrier moves by so much in a sample, and turns back after each `sweep_samples`. */
    double drift_cycles_per_sample, sweep_samples;
    /** The carrier steps up and down in turn. */
    double step_cycles_per_sample, steps_per_sample;
    double rx_image;
    double spur;                /**< a tone of the receiver's own, somewhere in the occupied band */
    int converter_bits;         /**< 2 to 24, or 0 */
    double converter_rms_steps; /**< the signal's level in it */
    /**
     * Of the oscillator's noise, the phases of leak and images, and the spur's frequency. Channels
     * with the same one share their radios; 0 takes the channel's seed. It counts only at creation.
     */
    uint64_t seed;
} cm_channel_radios;

typedef struct cm_channel_tone {
    double cycles_per_sample; /**< -0.5 to 0.5 */
    double power;
} cm_channel_tone;

/** What else is on the air; zeros give nothing. Powers are over the signal's, and at most 1e10. */
typedef struct cm_channel_interference {
    cm_channel_tone tones[CM_CHANNEL_MAX_TONES];
    size_t tone_count;
    /** Pulses of white noise, at random times. They may fill up to half of the time. */
    double pulse_power, pulse_samples, pulses_per_sample;
    /**
     * A station with a flat spectrum, in cycles a sample. Its power is that of its whole width; the
     * part beyond half the sample rate is left out, as by a radio's own filter.
     */
    double neighbour_power, neighbour_centre, neighbour_width;
} cm_channel_interference;

typedef struct cm_channel_config {
    const cm_channel_path *paths;
    size_t path_count;
    bool fading; /**< each path has Rayleigh fading of its own, with Clarke's spectrum */
    double doppler_cycles_per_sample; /**< the largest shift: 0 to 0.02 */
    bool invert;
    double offset_cycles_per_sample; /**< -0.5 to 0.5 */
    double cn_db;                    /**< -100 or more; INFINITY adds no noise */
    double occupied;                 /**< the share of the band in which cn_db holds */
    double signal_power; /**< 0 takes the mean of the input so far, without its silences */
    cm_complex dc;
    double gain_db; /**< -200 to 200 */
    /** Rapp's model, with a gain of 1 for weak signals. `cn_db` refers to the power before it. */
    bool amplifier;
    double backoff_db; /**< its saturated power over `signal_power`: -20 to 60 */
    double smoothness; /**< 0.5 to 100, which is nearly a hard limit */
    cm_channel_radios radios;
    cm_channel_interference interference;
} cm_channel_config;

CM_API cm_status cm_channel_create(const cm_channel_config *config, uint64_t seed,
                                   cm_channel **channel, cm_error *error);
CM_API void cm_channel_destroy(cm_channel *channel);

/** Changes the settings between two reads, with no jump in phase. A failure changes nothing. */
CM_API cm_status cm_channel_configure(cm_channel *channel, const cm_channel_config *config,
                                      cm_error *error);

/** Returns how many samples it took: fewer than `count` when output is waiting. */
CM_API size_t cm_channel_write(cm_channel *channel, const cm_complex *in, size_t count);
CM_API void cm_channel_finish(cm_channel *channel);

/** Returns the number of samples written: fewer than `capacity` when it has no more. */
CM_API size_t cm_channel_read(cm_channel *channel, cm_complex *out, size_t capacity);
CM_API bool cm_channel_has_output(const cm_channel *channel);

typedef struct cm_signal_survey {
    double power;    /**< the mean, without silences; 0 if there is nothing else */
    double occupied; /**< the share of the band between the spectrum's half-power edges */
} cm_signal_survey;

/**
 * Measures what a C/N refers to. The edges enclose the carriers of OFDM, and lie one symbol rate
 * apart for root-raised-cosine pulses, where C/N is therefore Es/N0. NaN counts as zero.
 */
CM_API cm_status cm_survey_signal(const cm_complex *samples, size_t count, cm_signal_survey *survey,
                                  cm_error *error);
