// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/detector.h"

#include "core/maths.h"

enum { SEGMENT_BLOCKS = DETECTOR_SEGMENT / DETECTOR_BLOCK };

/** A clean preamble scores 1, and 0.5 at Es/N0 0 dB. Noise passes this once in 1e5 blocks. */
static const float LEAST_SCORE = 0.3f;

static size_t slot(int64_t block)
{
    return (uint64_t)block % DETECTOR_HISTORY;
}

static cm_block_sums sum_block(const cm_complex *samples)
{
    const float *now = (const float *)samples,
                *before = (const float *)(samples - DETECTOR_SEGMENT);
    float sum[4] = {0}, energy[4] = {0}, along[4] = {0}, across[4] = {0};
    for (int i = 0; i < 2 * DETECTOR_BLOCK; i += 4) {
        for (int lane = 0; lane < 4; lane++) {
            sum[lane] += now[i + lane];
            energy[lane] += now[i + lane] * now[i + lane];
            along[lane] += now[i + lane] * before[i + lane];
            across[lane] += now[i + lane] * before[i + (lane ^ 1)];
        }
    }
    return (cm_block_sums){CMPLXF(sum[0] + sum[2], sum[1] + sum[3]),
                           CMPLXF(along[0] + along[2] + (along[1] + along[3]),
                                  across[1] + across[3] - (across[0] + across[2])),
                           energy[0] + energy[2] + (energy[1] + energy[3])};
}

void cm_detector_add(cm_preamble_detector *self, int64_t number, const cm_complex *samples)
{
    self->blocks[slot(number)] = sum_block(samples);
    // Summed afresh: a running sum would remember a loud burst in its rounding.
    cm_block_sums third = {0};
    for (int age = 0; age < SEGMENT_BLOCKS; age++) {
        const cm_block_sums *block = &self->blocks[slot(number - age)];
        third.sum += block->sum;
        third.product += block->product;
        third.energy += block->energy;
    }
    const cm_block_sums *second = &self->segments[slot(number - SEGMENT_BLOCKS)];
    const cm_block_sums *first = &self->segments[slot(number - 2 * SEGMENT_BLOCKS)];
    third.product -= third.sum * conjf(second->sum) * (1.f / DETECTOR_SEGMENT);
    // The floor hides the rounding of the difference, which would make DC alone look like bursts.
    third.energy =
        CM_MAX(third.energy - cm_power(third.sum) / DETECTOR_SEGMENT, 1e-5f * third.energy);
    self->match[slot(number)] = second->product - third.product;
    self->energy[slot(number)] = first->energy / 2 + second->energy + third.energy / 2;
    self->segments[slot(number)] = third;
}

float cm_detector_score(const cm_preamble_detector *detectors, int antennas, int64_t number,
                        int *best)
{
    float score = 0;
    for (int antenna = 0; antenna < antennas; antenna++) {
        const cm_preamble_detector *self = &detectors[antenna];
        const float own =
            sqrtf(cm_power(self->match[slot(number)] / (self->energy[slot(number)] + 1e-30f)));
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
    const float score = cm_detector_score(detectors, antennas, number, best);
    if (!(score > LEAST_SCORE))
        return false;
    for (int distance = 1, other; distance <= DETECTOR_RIVALS; distance++)
        if (cm_detector_score(detectors, antennas, number + distance, &other) > score ||
            cm_detector_score(detectors, antennas, number - distance, &other) >= score)
            return false;
    return true;
}

double cm_detector_offset(const cm_preamble_detector *self, int64_t number)
{
    return (double)cargf(self->match[slot(number)]) / DETECTOR_SEGMENT;
}
