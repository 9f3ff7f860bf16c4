// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Finds preambles, and the carrier offset, without knowing the channel.
 *
 * It is a delayed correlation, as Schmidl and Cox use it. The preamble is A, A, -A, so with the sum
 * P of x[n] conj(x[n - a segment]) over each of its last two segments, the match is P2 - P3. Echoes
 * leave that as it is, a carrier offset only turns it, and a steady tone cancels in it. Each
 * segment's mean is taken out first, for DC. The score is the match's power over the most that the
 * segments' energies E allow:
 *
 *     score = |P2 - P3|^2 / (E1 / 2 + E2 + E3 / 2)^2.
 *
 * A preamble ends where the score is above a threshold and above its neighbours. The angle of the
 * match is the carrier's turn over one segment.
 */
#include "burst/detector.h"

#include "core/quad.h"

enum { SEGMENT_BLOCKS = DETECTOR_SEGMENT / DETECTOR_BLOCK };

/** A clean preamble scores 1, and 0.25 at Es/N0 0 dB. Noise passes this once in 1e5 blocks. */
static const float LEAST_SCORE = 0.09f;

/** Of the energy with DC. It hides the rounding, which would make DC alone look like bursts. */
static const float LEAST_ENERGY = 1e-5f;

static size_t slot(int64_t block)
{
    return (uint64_t)block % DETECTOR_HISTORY;
}

static cm_block_sums sum_block(const cm_complex *samples)
{
    cm_quad sum = {0}, energy = {0}, along = {0}, across = {0};
    for (int i = 0; i < DETECTOR_BLOCK; i += 2) {
        const cm_quad now = cm_quad_at(samples + i),
                      before = cm_quad_at(samples + i - DETECTOR_SEGMENT);
        sum += now;
        energy += now * now;
        along += now * before;
        across += now * cm_quad_swap(before);
    }
    return (cm_block_sums){.sum = CMPLXF(sum[0] + sum[2], sum[1] + sum[3]),
                           .product = CMPLXF(along[0] + along[2] + (along[1] + along[3]),
                                             across[1] + across[3] - (across[0] + across[2])),
                           .energy = energy[0] + energy[2] + (energy[1] + energy[3])};
}

void cm_detector_add(cm_preamble_detector *self, int64_t number, const cm_complex *samples)
{
    self->blocks[(uint64_t)number % SEGMENT_BLOCKS] = sum_block(samples);
    // Summed afresh: a running sum would remember a loud burst in its rounding.
    cm_block_sums third = {0};
    for (const cm_block_sums *block = self->blocks; block < self->blocks + SEGMENT_BLOCKS;
         block++) {
        third.sum += block->sum;
        third.product += block->product;
        third.energy += block->energy;
    }
    const cm_block_sums *second = &self->segments[slot(number - SEGMENT_BLOCKS)];
    const cm_block_sums *first = &self->segments[slot(number - 2 * SEGMENT_BLOCKS)];
    third.product -= third.sum * conjf(second->sum) * (1.f / DETECTOR_SEGMENT);
    third.energy =
        CM_MAX(third.energy - cm_power(third.sum) / DETECTOR_SEGMENT, LEAST_ENERGY * third.energy);
    self->match[slot(number)] = second->product - third.product;
    const float most = first->energy / 2 + second->energy + third.energy / 2;
    self->score[slot(number)] = cm_power(self->match[slot(number)] * (1 / (most + 1e-30f)));
    self->segments[slot(number)] = third;
}

static inline float best_score(const cm_preamble_detector *detectors, int antennas, int64_t number,
                               int *best)
{
    float score = 0;
    for (int antenna = 0; antenna < antennas; antenna++) {
        const float own = detectors[antenna].score[slot(number)];
        if (own > score) {
            score = own;
            *best = antenna;
        }
    }
    return score;
}

bool cm_detector_test(const cm_preamble_detector *detectors, int antennas, int64_t number,
                      int *best)
{
    const float score = best_score(detectors, antennas, number, best);
    if (!(score > LEAST_SCORE))
        return false;
    for (int distance = 1, other; distance <= DETECTOR_RIVALS; distance++)
        if (best_score(detectors, antennas, number + distance, &other) > score ||
            best_score(detectors, antennas, number - distance, &other) >= score)
            return false;
    return true;
}

double cm_detector_offset(const cm_preamble_detector *self, int64_t number)
{
    return (double)cargf(self->match[slot(number)]) / DETECTOR_SEGMENT;
}
