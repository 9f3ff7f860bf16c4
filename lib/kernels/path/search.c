// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * One step of the M-algorithm, with a decision feedback for each path, in plain C.
 *
 * A sample is the point that was sent, plus the echoes of the points before it, plus noise. A path
 * is one guess at all those points. For each of the M paths that are kept:
 *
 * 1. locate() subtracts the echoes of that path's own points from the sample.
 * 2. Each point that the trellis code allows next is a branch, and costs its squared distance from
 *    the result. Only the nearest point of each subset of the constellation is offered, since the
 *    others could hardly win.
 * 3. Of all paths' branches, the M with the least total cost survive, whatever their code states.
 *
 * With M = 1 this is a decision-feedback equaliser, and as M grows it nears the maximum-likelihood
 * sequence. A candidate's cost, parent and point are packed into one integer key, as search.h
 * describes, so that choosing the survivors is a partial sort.
 */
#include "path/search.h"

#include "core/maths.h"

#include <stdlib.h>

static void offer(path_ranking *best, uint32_t key)
{
    int at = best->size - 1;
    if (key >= best->keys[at])
        return;
    for (; at > 0 && best->keys[at - 1] > key; at--)
        best->keys[at] = best->keys[at - 1];
    best->keys[at] = key;
}

/** Takes a path's own echoes from the target. */
static void locate(const path_search *search, int slot, cm_complex target, int position[2])
{
    const path_feedback *feedback = &search->feedback;
    int echo[2] = {0, 0};
    for (int word = 0; word < feedback->words; word++) {
        const uint32_t points = search->survivors[search->current].history[word][slot];
        for (int nibble = 0; nibble < 4; nibble++)
            for (int axis = 0; axis < 2; axis++) {
                const int16_t *weights = feedback->weights[word][nibble][axis];
                echo[axis] += (int)(points >> 4 * nibble & 15) * weights[0] +
                              (int)(points >> (4 * nibble + 16) & 15) * weights[1];
            }
    }
    const float highest = (float)((search->subsets.width - 1) * PATH_UNIT + PATH_MARGIN);
    const float parts[2] = {crealf(target), cimagf(target)};
    for (int axis = 0; axis < 2; axis++)
        position[axis] =
            (int)cm_clamp(parts[axis] - (float)echo[axis] * feedback->scale, -PATH_MARGIN, highest);
}

static uint32_t axis_key(int position, int place, int axis)
{
    const int distance = CM_MIN(abs(place * PATH_UNIT - position), PATH_MAX_DISTANCE);
    return (distance * distance & ~PATH_TRACE_MASK) | place << 4 * axis;
}

/** The key of the nearest place of each class, leaving out `inset` places at both ends. */
static void class_keys(const path_subsets *subsets, int position, int axis, int inset,
                       uint32_t *keys)
{
    const int period = subsets->period;
    int first = (position + PATH_UNIT - period * PATH_UNIT / 2) >> PATH_FRACTION_BITS;
    first = CM_MIN(CM_MAX(first, inset), subsets->width - inset - period);
    for (int place = first; place < first + period; place++)
        keys[place & (period - 1)] = axis_key(position, place, axis);
}

/** A cross is a wide rectangle and a tall one, and in each the two axes are independent. */
static void offer_subsets(path_ranking *best, const path_subsets *subsets, uint32_t path,
                          unsigned state, const int position[2])
{
    uint32_t full[2][PATH_MAX_PERIOD] = {{0}}, inner[2][PATH_MAX_PERIOD] = {{0}};
    for (int axis = 0; axis < 2; axis++) {
        class_keys(subsets, position[axis], axis, 0, full[axis]);
        class_keys(subsets, position[axis], axis, subsets->corner, inner[axis]);
    }
    const int period = subsets->period, half = subsets->paired ? period / 2 : 0;
    for (int u = 0; u < period - half; u++)
        for (int v = subsets->coded ? (int)(u ^ state) & 1 : 0; v < period;
             v += 1 + subsets->coded) {
            const uint32_t one = CM_MIN(full[0][u] + inner[1][v], inner[0][u] + full[1][v]);
            const uint32_t other = CM_MIN(full[0][u ^ half] + inner[1][v ^ half],
                                          inner[0][u ^ half] + full[1][v ^ half]);
            offer(best, path + CM_MIN(one, other));
        }
}

static void offer_points(path_ranking *best, const path_mapping *mapping, uint32_t path,
                         unsigned state, const int position[2])
{
    for (int value = 0; value < 1 << mapping->bits; value++) {
        const int point = mapping->points[value][state];
        offer(best,
              path + axis_key(position[0], point & 15, 0) + axis_key(position[1], point >> 4, 1));
    }
}

void cm_path_survive(path_search *search, const uint32_t *keys, int positions[][2], uint16_t *trace)
{
    const path_survivors *old = &search->survivors[search->current];
    search->current ^= 1;
    path_survivors *next = &search->survivors[search->current];
    const uint32_t least = keys[0] & ~PATH_TRACE_MASK;
    for (int rank = 0; rank < search->paths; rank++) {
        const int slot = path_slot(search->slots, rank);
        const uint32_t key = keys[rank];
        trace[slot] = key & PATH_TRACE_MASK;
        if (key >= PATH_DEAD) {
            next->metrics[slot] = PATH_DEAD;
            continue;
        }
        const int parent = trace[slot] >> PATH_SLOT_SHIFT, point = trace[slot] & 255;
        next->metrics[slot] = CM_MIN((key & ~PATH_TRACE_MASK) - least, (uint32_t)PATH_MAX_LAG);
        next->states[slot] = path_next_state(old->states[parent], point);
        next->errors[slot] =
            old->errors[parent] + cm_power(CMPLXF(positions[parent][0] - (point & 15) * PATH_UNIT,
                                                  positions[parent][1] - (point >> 4) * PATH_UNIT));
        uint32_t carry = point;
        for (int word = 0; word < search->feedback.words; word++) {
            next->history[word][slot] = old->history[word][parent] << 8 | carry;
            carry = old->history[word][parent] >> 24;
        }
    }
}

static void advance_c(path_search *search, const path_mapping *mapping, const cm_complex *targets,
                      size_t count, uint16_t *trace)
{
    int positions[CM_PATH_MAX_PATHS][2] = {{0}};
    path_ranking best = {.size = search->paths};
    for (size_t step = 0; step < count; step++, trace += search->slots) {
        const path_survivors *old = &search->survivors[search->current];
        for (int rank = 0; rank < best.size; rank++)
            best.keys[rank] = PATH_DEAD;
        for (int rank = 0; rank < best.size; rank++) {
            const int slot = path_slot(search->slots, rank);
            if (old->metrics[slot] > best.keys[best.size - 1] || old->metrics[slot] == PATH_DEAD)
                break;
            const uint32_t path = old->metrics[slot] | slot << PATH_SLOT_SHIFT;
            locate(search, slot, targets[step], positions[slot]);
            if (mapping)
                offer_points(&best, mapping, path, old->states[slot], positions[slot]);
            else
                offer_subsets(&best, &search->subsets, path, old->states[slot], positions[slot]);
        }
        cm_path_survive(search, best.keys, positions, trace);
    }
}

void cm_path_dsp_init(cm_path_dsp *dsp, cm_simd simd)
{
    *dsp = (cm_path_dsp){.advance = advance_c};
#ifdef CM_HAVE_AVX2
    if (cm_simd_has_avx2(simd))
        cm_path_dsp_init_avx2(dsp);
#endif
#ifdef CM_HAVE_NEON
    if (simd == CM_SIMD_NEON)
        cm_path_dsp_init_neon(dsp);
#endif
    (void)simd;
}
