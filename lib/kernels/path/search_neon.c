// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The candidates of four paths at once; search.c says the same for one. Most vectors of keys hold
 * none that beats the worst survivor so far, and cost one comparison. The others' keys go into the
 * sorted list without a branch: each place takes the median of its key, the one before and the new.
 */
#include "path/search.h"

#include "core/maths.h"

#include <arm_neon.h>

enum { LANES = 4 };

static inline void insert(path_ranking *best, uint32_t key)
{
    const uint32x4_t offered = vdupq_n_u32(key);
    uint32x4_t previous = vdupq_n_u32(0);
    for (int first = 0; first < best->size; first += LANES) {
        const uint32x4_t own = vld1q_u32(best->keys + first);
        const uint32x4_t before = vextq_u32(previous, own, LANES - 1);
        vst1q_u32(best->keys + first, vminq_u32(vmaxq_u32(before, offered), own));
        previous = own;
    }
}

static inline void offer(path_ranking *best, uint32x4_t keys)
{
    for (uint32_t least = vminvq_u32(keys); least < best->keys[best->size - 1];
         least = vminvq_u32(keys)) {
        insert(best, least);
        keys |= vceqq_u32(keys, vdupq_n_u32(least)); // all ones, so the next least comes up
    }
}

/** Takes the paths' own echoes from the target. */
static inline int32x4x2_t locate(const path_search *search, int first_slot, cm_complex target)
{
    const path_feedback *feedback = &search->feedback;
    int32x4_t echo[2] = {vdupq_n_s32(0), vdupq_n_s32(0)};
    for (int word = 0; word < feedback->words; word++) {
        const uint32_t *history = &search->survivors[search->current].history[word][first_slot];
        const int16x4x2_t halves = vld2_s16((const int16_t *)history);
        for (int nibble = 0; nibble < 4; nibble++)
            for (int half = 0; half < 2; half++) {
                const int16x4_t places = halves.val[half] >> 4 * nibble & 15;
                for (int axis = 0; axis < 2; axis++)
                    echo[axis] = vmlal_n_s16(echo[axis], places,
                                             feedback->weights[word][nibble][axis][half]);
            }
    }
    const float highest = (float)((search->subsets.width - 1) * PATH_UNIT + PATH_MARGIN);
    const float parts[2] = {crealf(target), cimagf(target)};
    int32x4x2_t position;
    for (int axis = 0; axis < 2; axis++) {
        const float32x4_t rest = parts[axis] - vcvtq_f32_s32(echo[axis]) * feedback->scale;
        position.val[axis] = vcvtq_s32_f32(
            vminq_f32(vmaxnmq_f32(rest, vdupq_n_f32(-PATH_MARGIN)), vdupq_n_f32(highest)));
    }
    return position;
}

static inline uint32x4_t axis_key(int32x4_t position, int32x4_t place, int axis)
{
    const int32x4_t distance =
        vminq_s32(vabdq_s32(place * PATH_UNIT, position), vdupq_n_s32(PATH_MAX_DISTANCE));
    return vreinterpretq_u32_s32((distance * distance & ~PATH_TRACE_MASK) | place << 4 * axis);
}

/** keys[c] is for the class c ^ `swap`, where `swap` is 0 or 1 in each lane. */
static inline void class_keys(const path_subsets *subsets, int32x4_t position, int axis, int inset,
                              int32x4_t swap, uint32x4_t *keys)
{
    const int period = subsets->period;
    int32x4_t first = (position + (PATH_UNIT - period * PATH_UNIT / 2)) >> PATH_FRACTION_BITS;
    first = vminq_s32(vmaxq_s32(first, vdupq_n_s32(inset)),
                      vdupq_n_s32(subsets->width - inset - period));
    for (int c = 0; c < period; c++)
        keys[c] = axis_key(position, first + (((c ^ swap) - first) & (period - 1)), axis);
}

/** A cross is a wide rectangle and a tall one, and in each the two axes are independent. */
static inline void offer_subsets(path_ranking *best, const path_subsets *subsets, uint32x4_t path,
                                 uint32x4_t state, int32x4x2_t position)
{
    const int32x4_t swaps[2] = {vdupq_n_s32(0), vreinterpretq_s32_u32(state) & (int)subsets->coded};
    uint32x4_t full[2][PATH_MAX_PERIOD], inner[2][PATH_MAX_PERIOD];
    for (int axis = 0; axis < 2; axis++) {
        class_keys(subsets, position.val[axis], axis, 0, swaps[axis], full[axis]);
        class_keys(subsets, position.val[axis], axis, subsets->corner, swaps[axis], inner[axis]);
    }
    const int period = subsets->period, half = subsets->paired ? period / 2 : 0;
    for (int u = 0; u < period - half; u++)
        for (int v = subsets->coded ? u & 1 : 0; v < period; v += 1 + subsets->coded) {
            const uint32x4_t one = vminq_u32(full[0][u] + inner[1][v], inner[0][u] + full[1][v]);
            const uint32x4_t other = vminq_u32(full[0][u ^ half] + inner[1][v ^ half],
                                               inner[0][u ^ half] + full[1][v ^ half]);
            offer(best, path + vminq_u32(one, other));
        }
}

static inline void offer_points(path_ranking *best, const path_mapping *mapping, uint32x4_t path,
                                uint32x4_t state, int32x4x2_t position)
{
    for (int value = 0; value < 1 << mapping->bits; value++) {
        const uint8x8_t by_state = vld1_u8(mapping->points[value]);
        const int32x4_t point = vreinterpretq_s32_u8(
            vqtbl1q_u8(vcombine_u8(by_state, by_state), vreinterpretq_u8_u32(state)));
        offer(best, path + axis_key(position.val[0], point & 15, 0) +
                        axis_key(position.val[1], point >> 4 & 15, 1));
    }
}

static void advance_neon(path_search *search, const path_mapping *mapping,
                         const cm_complex *targets, size_t count, uint16_t *trace)
{
    // Each slot's own part of a key. It also keeps the slots that no rank uses dead.
    uint32_t labels[CM_PATH_MAX_PATHS];
    for (int rank = 0; rank < search->slots; rank++) {
        const int slot = path_slot(search->slots, rank);
        labels[slot] = slot << PATH_SLOT_SHIFT | (rank < search->paths ? 0 : PATH_DEAD);
    }
    int positions[CM_PATH_MAX_PATHS][2] = {{0}};
    path_ranking best = {.size = search->paths};
    for (size_t step = 0; step < count; step++, trace += search->slots) {
        const path_survivors *old = &search->survivors[search->current];
        for (int first = 0; first < best.size; first += LANES)
            vst1q_u32(best.keys + first, vdupq_n_u32(PATH_DEAD));
        for (int first = 0; first < search->slots; first += LANES) {
            const uint32x4_t path = vld1q_u32(old->metrics + first) | vld1q_u32(labels + first);
            if (vminvq_u32(path) >= best.keys[best.size - 1])
                continue;
            const uint32x4_t state = vld1q_u32(old->states + first);
            const int32x4x2_t position = locate(search, first, targets[step]);
            vst2q_s32(&positions[first][0], position);
            if (mapping)
                offer_points(&best, mapping, path, state, position);
            else
                offer_subsets(&best, &search->subsets, path, state, position);
        }
        cm_path_survive(search, best.keys, positions, trace);
    }
}

void cm_path_dsp_init_neon(cm_path_dsp *dsp)
{
    dsp->advance = advance_neon;
}
