// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Finds pulses of interference, such as a spark's, and sets their samples to zero: the hole costs a
 * decoder far less than the pulse would.
 *
 * A pulse is far louder than the signal both before and after it. The start of a burst or a frame
 * is louder only than what came before. The level before is a peak that decays slowly, so it
 * outlasts a frame's silence and the turns of other antennas. The level after is a low quantile of
 * the next block, which the pulse's own tail and further pulses do not move.
 *
 * Noise pulses have weak samples too, so a pulse extends over all nearby samples above a lower
 * limit.
 */
#include "front_end/blanker.h"

#include "core/maths.h"

#include <string.h>

/** In powers over the level. A Gaussian signal passes the first less than once in 10^10 samples. */
static const float PULSE_RATIO = 22, EDGE_RATIO = 5;

/** In each block. The level then takes 200 blocks to fall by PULSE_RATIO. */
static const float LEVEL_DECAY = 1 - 1.f / 64;

enum {
    LONGEST_GAP = 6, // samples below the lower limit, within a pulse
    CELL = 16,       // samples
    CELLS = FRONT_BLOCK / CELL,
    QUANTILE = 4, // cells lie below it
};

/** A Gaussian signal's mean power, over that quantile. */
static const float QUANTILE_TO_MEAN = 1.3f;

bool cm_blanker_suspects(const cm_blanker *self, const cm_complex *block,
                         const cm_block_moments *moments)
{
    const float limit = PULSE_RATIO * self->level;
    if (moments->peak <= limit)
        return false;
    int above = 0;
    for (int i = 0; i < FRONT_BLOCK; i++)
        above |= cm_power(block[i]) > limit;
    return above;
}

static float level_of(const cm_complex *block)
{
    float sorted[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
        float power = 0;
        for (int i = 0; i < CELL; i++)
            power += cm_power(block[cell * CELL + i]) / CELL;
        int place = cell;
        for (; place > 0 && sorted[place - 1] > power; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = power;
    }
    return QUANTILE_TO_MEAN * sorted[QUANTILE];
}

/** The pulse's last sample, going from `edge` in the direction `step`. */
static int find_edge(const cm_complex *blocks, int edge, int step, float limit)
{
    for (int i = edge + step; i >= 0 && i < 2 * FRONT_BLOCK && (i - edge) * step <= LONGEST_GAP;
         i += step)
        if (cm_power(blocks[i]) > limit)
            edge = i;
    return edge;
}

bool cm_blanker_run(cm_blanker *self, cm_complex *blocks)
{
    const float level = fmaxf(self->level, level_of(blocks + FRONT_BLOCK));
    if (!(level > 0)) // amid exact zeros there is no signal to protect
        return false;
    const uint64_t before = self->pulses;
    for (int i = 0; i < FRONT_BLOCK; i++) {
        if (cm_power(blocks[i]) <= PULSE_RATIO * level)
            continue;
        const int first = find_edge(blocks, i, -1, EDGE_RATIO * level);
        const int last = find_edge(blocks, i, 1, EDGE_RATIO * level);
        memset(blocks + first, 0, (size_t)(last + 1 - first) * sizeof *blocks);
        self->pulses++;
    }
    return self->pulses > before;
}

void cm_blanker_follow(cm_blanker *self, float power)
{
    const float decayed = self->level > 1e-30f ? LEVEL_DECAY * self->level : 0;
    self->level = CM_MAX(power, decayed);
}
