// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * A simulated radio channel. In order: amplifier, paths, inversion, carrier offset, noise, DC,
 * gain.
 *
 * The paths are scaled to leave the mean power in the occupied band as it is. The output is longer
 * than the input by the longest delay. A fractional delay is flat over 90% of the band. The same
 * seed gives the same output, however the stream is cut.
 *
 * Call `_write`, then `_read` until it has nothing more; at the end `_finish`, and `_read` again.
 */
typedef struct cm_channel cm_channel;

enum { CM_CHANNEL_MAX_PATHS = 32, CM_CHANNEL_MAX_DELAY_SAMPLES = 65536 };

typedef struct cm_channel_path {
    double delay_samples; /**< 0 to CM_CHANNEL_MAX_DELAY_SAMPLES */
    cm_complex gain;
} cm_channel_path;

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
