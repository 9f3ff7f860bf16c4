// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * The search over M paths. It works in whole numbers, so that all variants agree exactly.
 *
 * A candidate is one 32-bit key: from the top, 18 bits of metric, 6 of the slot of the path that it
 * extends, and 8 of its point. It is the sum of a part for the path, one for the column and one for
 * the row. No two are equal, so every way to find the M least gives the same result.
 */

#include "core/simd.h"
#include "path/code.h"

enum {
    PATH_VECTOR = 8,
    PATH_TAPS_PER_WORD = 4,
    PATH_WORDS = CM_PATH_MAX_TAPS / PATH_TAPS_PER_WORD,
    PATH_MAX_PERIOD = 8,

    PATH_FRACTION_BITS = 12, /**< of a position on the grid; its square is in the keys' unit */
    PATH_UNIT = 1 << PATH_FRACTION_BITS,
    PATH_MARGIN = 3 * PATH_UNIT, /**< positions are limited to this far outside the grid */
    PATH_MAX_DISTANCE = 4 * PATH_UNIT - 1, /**< along one axis; more counts as this */

    PATH_SLOT_SHIFT = 8,
    PATH_TRACE_MASK = (1 << 14) - 1, /**< a key's slot and point */
    PATH_MAX_LAG = 31 << 24,         /**< behind the best path; more counts as this */
    PATH_DEAD = 64 << 24,            /**< an empty slot's metric: above all real candidates */
};

/**
 * The receiver subsets. A class is the points with equal u and v modulo `period`. A subset is one
 * class, or if `paired`, also the class half a period away on both axes.
 */
typedef struct path_subsets {
    int period;
    bool paired;
    bool coded;
    int width, corner;
} path_subsets;

/** The taps, as whole numbers in the order of the nibbles of a word of history. */
typedef struct path_feedback {
    int words;
    float scale; /**< from a sum of products to a position */
    /** By word, nibble of a half-word, axis of the result, and half-word. */
    int16_t weights[PATH_WORDS][4][2][2];
} path_feedback;

typedef struct path_survivors {
    _Alignas(32) uint32_t metrics[CM_PATH_MAX_PATHS]; /**< above the best, in a key's top bits */
    uint32_t states[CM_PATH_MAX_PATHS];
    float errors[CM_PATH_MAX_PATHS];                 /**< squared, summed and unrounded */
    uint32_t history[PATH_WORDS][CM_PATH_MAX_PATHS]; /**< points; the newest is the lowest byte */
} path_survivors;

typedef struct path_search {
    path_survivors survivors[2];
    int current;
    int paths;
    int slots; /**< 8, 16, 32 or 64 */
    path_subsets subsets;
    path_feedback feedback;
} path_search;

/** The slot of the path with this rank, where the SIMD sort leaves it. The best is in slot 0. */
static inline int path_slot(int slots, int rank)
{
    static const uint8_t lanes[PATH_VECTOR] = {0, 4, 2, 6, 1, 5, 3, 7};
    const int vectors = slots / PATH_VECTOR;
    return (rank & (vectors - 1)) * PATH_VECTOR + lanes[rank >> __builtin_ctz(vectors)];
}

/** The least keys so far, in order. Unused places hold PATH_DEAD. */
typedef struct path_ranking {
    int size;
    uint32_t keys[CM_PATH_MAX_PATHS];
} path_ranking;

/** Ends a step. `keys` are the least, in order, and `positions` the old paths', by slot. */
void cm_path_survive(path_search *search, const uint32_t *keys, int positions[][2],
                     uint16_t *trace);

typedef struct cm_path_dsp {
    /**
     * Takes `count` steps. `targets` are positions on the grid, before each path's feedback. Every
     * point of `mapping` is a branch, or without one, every receiver subset. Each step writes the
     * slot and point of each survivor's key, `slots` in all, to `trace`.
     */
    void (*advance)(path_search *search, const path_mapping *mapping, const cm_complex *targets,
                    size_t count, uint16_t *trace);
} cm_path_dsp;

void cm_path_dsp_init(cm_path_dsp *dsp, cm_simd simd);
void cm_path_dsp_init_avx2(cm_path_dsp *dsp);
void cm_path_dsp_init_neon(cm_path_dsp *dsp);
