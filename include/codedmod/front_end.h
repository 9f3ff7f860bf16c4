// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

/**
 * Cleans received samples, knowing nothing of the signal: it cancels steady tones and DC, blanks
 * pulses, and undoes the receiver's I/Q imbalance. Each cure starts only once its fault stands out
 * from chance, so a clean signal passes unchanged. Every synchroniser of this library has one
 * inside; docs/front_end.md has the methods and their limits.
 *
 * Output n is input n. It holds up to 255 samples back, and 256 more beside a pulse. Only a
 * stream's start waits longer, so that it is cleaned too: for CM_FRONT_END_START_SAMPLES, or until
 * a signal ends.
 *
 * Call `_write`, then `_read` until it has nothing more; at the end `_finish`, and `_read` again.
 * `samples` holds a pointer for each antenna.
 */
typedef struct cm_front_end cm_front_end;

enum {
    CM_FRONT_END_MAX_ANTENNAS = 4,
    CM_FRONT_END_MAX_TONES = 8,
    CM_FRONT_END_START_SAMPLES = 32768,
};

/** All zeros suit one antenna and any signal. */
typedef struct cm_front_end_config {
    int antennas;
    /**
     * The share of the sample rate around 0 Hz that belongs to the signal: 0.1 to 0.95, or 0 for
     * all. While most of the power lies outside it, a filter rejects that.
     */
    double band;
    /** Of an OFDM signal, whose steady pilots must not count as tones; 0 stands for 1/2048. */
    double carrier_cycles_per_sample;
} cm_front_end_config;

typedef struct cm_front_end_tone {
    double cycles_per_sample;
    double level_db; /**< against all that is left */
} cm_front_end_tone;

typedef struct cm_front_end_status {
    /* What is being removed now, at the first antenna. */
    double image_db; /**< -INFINITY if none */
    size_t tone_count;
    cm_front_end_tone tones[CM_FRONT_END_MAX_TONES];
    bool neighbour;
    /* Totals of all antennas. */
    uint64_t pulses;
    uint64_t bad_samples; /**< NaN or beyond 1e12, taken as zero */
} cm_front_end_status;

CM_API cm_status cm_front_end_create(const cm_front_end_config *config, cm_front_end **front_end,
                                     cm_error *error);
CM_API void cm_front_end_destroy(cm_front_end *front_end);

/** Returns how many samples it took: none while output is waiting. */
CM_API size_t cm_front_end_write(cm_front_end *front_end, const cm_complex *const *samples,
                                 size_t count);
CM_API void cm_front_end_finish(cm_front_end *front_end);

/** Returns the number of samples written: fewer than `capacity` when it has no more. */
CM_API size_t cm_front_end_read(cm_front_end *front_end, cm_complex *const *samples,
                                size_t capacity);
CM_API bool cm_front_end_has_output(const cm_front_end *front_end);
CM_API const cm_front_end_status *cm_front_end_get_status(const cm_front_end *front_end);
