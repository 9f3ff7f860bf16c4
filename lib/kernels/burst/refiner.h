// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/core.h>

enum {
    REFINER_MAX_POINTS = 2048,
    REFINER_MAX_PASSES = 6, /**< for a stretch whose decisions keep changing */
};

/** Sums over points, from which the faults follow. */
typedef struct cm_refiner_sums {
    float count;
    float radial;    /**< the squared error along the model */
    float near, far; /**< products of the errors across it, a few and some more points apart */
} cm_refiner_sums;

typedef struct cm_phase_belief {
    float mean, variance;
} cm_phase_belief;

/** The phase noise, as white noise through one pole. */
typedef struct cm_phase_process {
    float variance; /**< 0 unless it stands out */
    float pole;
    float precision; /**< 1 over the other noise, on one axis */
} cm_phase_process;

/** What the points so far have shown. */
typedef struct cm_refiner_memory {
    cm_refiner_sums oscillator; /**< of about the last bursts */
    cm_phase_process process;
    cm_complex image, leak; /**< the last that were found, or 0 */
    cm_complex image_sum;   /**< these three are of this burst */
    float image_energy;
    cm_phase_belief phase; /**< for the next point; no variance if there is none */
} cm_refiner_memory;

/** What it takes from one stretch to the next. */
typedef struct cm_refiner_state {
    cm_refiner_memory kept;
    cm_phase_belief leading;                /**< for the next point to be decided first */
    cm_complex earlier_image, earlier_leak; /**< at the end of the burst before the last */
} cm_refiner_state;

/**
 * Takes a transmitter's image and leak, and the phase noise, out of a stretch of equalised points
 * that have been decided once. It starts zeroed.
 */
typedef struct cm_refiner {
    cm_refiner_state state;
    cm_refiner_memory trial;
    float across[REFINER_MAX_POINTS];
    cm_phase_belief forward[REFINER_MAX_POINTS];
} cm_refiner;

/** The stretch, as equalised and as the decisions say that it should be. */
typedef struct cm_refiner_input {
    const cm_complex *points;
    const cm_complex *model;
    const cm_complex *mirrored; /**< the model, had the conjugates of the decisions been sent */
    size_t count;
} cm_refiner_input;

void cm_refiner_start_burst(cm_refiner *refiner);

/** How many points may get their first decisions at a time, out of `count`. */
size_t cm_refiner_stride(const cm_refiner *refiner, size_t count);

/** For their first decisions: writes the next points without the faults that are expected. */
void cm_refiner_anticipate(const cm_refiner *refiner, const cm_complex *points, size_t count,
                           cm_complex *out);

/** Whether it needs cm_refiner_follow() after each stride. */
static inline bool cm_refiner_is_following(const cm_refiner *refiner)
{
    return refiner->state.kept.process.variance > 0;
}

/** Learns the phase from those points, as equalised, and the model of their first decisions. */
void cm_refiner_follow(cm_refiner *refiner, const cm_complex *points, const cm_complex *model,
                       size_t count);

/**
 * Writes the corrected points, and returns whether any fault stood out; if not, they are as they
 * were. It may be called again for the same stretch, with better decisions.
 */
bool cm_refiner_run(cm_refiner *refiner, const cm_refiner_input *input, cm_complex *refined);

/** Goes on to the next stretch. */
void cm_refiner_advance(cm_refiner *refiner);

/** Copies new decisions over the old, and returns whether any was different. */
bool cm_take_changes(cm_complex *decided, const cm_complex *anew, size_t count);
