// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Estimates the channel at every cell of a frame, from its scattered pilots. A column is every
 * third carrier, where pilots lie. Anchors are evenly spaced symbols, between which the map is a
 * line.
 *
 * The pilots become a map in two steps. First each column gets a value at each anchor. Then
 * ofdm/estimator.c filters those across the band, and fills in the other carriers.
 *
 * In slow fading the first step is a line, fitted to the column's own pilots within a reach of R
 * symbols. Its error has two parts, against the signal:
 *
 *     the noise n that it lets through,   NOISE_SYMBOLS n / R;
 *     the bend that it cannot follow,     BEND (f R)^4, for the Doppler shift f.
 *
 * The reach is the one that makes their sum least. Where that would hold too few pilots for a line,
 * link/fast_fading.c makes the first step.
 */
#include "link/channel_map.h"

#include "core/maths.h"
#include "core/memory.h"
#include "core/quad.h"
#include "link/acquisition.h"
#include "ofdm/estimator.h"

#include <stdlib.h>
#include <string.h>

enum {
    SYMBOLS = CM_LINK_PAYLOAD_SYMBOLS,
    HALF = CM_LINK_CARRIERS / 2,
    MOST_MEASURED = 4, // anchors, for the delay profile
};

/** Two thirds of the pilots' gap, times the quarter of the noise that the second step leaves. */
static const float NOISE_SYMBOLS = 1.4f;

/** With this factor, 50 Hz at 8 Msample/s leaves -28 dB at a reach of 22. */
static const float BEND = 1.7f;

/** In a sender's gaps between pilots: the line then has four of them. */
static const float LEAST_REACH_GAPS = 2;

/** How far the measured (pi f L)^2 of link/motion.c scatters, over the noise ratio. */
static const float DOPPLER_DOUBT = 0.005f;

/** In cycles. The line between two anchors then errs by less than -35 dB. */
static const float FAST_ANCHOR_TURN = 0.08f;

/** A line fitted over the reach R bends so little that anchors R / 2.5 apart can follow it. */
static const float ANCHORS_IN_REACH = 2.5f;

/** Added to each pilot's squared distance, it steadies the slope at the frame's ends. */
static const float STEADYING = 8;

struct cm_link_mapper {
    cm_estimator *estimator;
    cm_link_fast_fading *fast;
    cm_complex columns[SYMBOLS + 1][LINK_GRID_COLUMNS]; // at each anchor
};

cm_link_mapper *cm_link_mapper_create(void)
{
    cm_link_mapper *self = cm_alloc(1, sizeof *self);
    if (self && (self->estimator = cm_estimator_create()) &&
        (self->fast = cm_link_fast_fading_create()))
        return self;
    cm_link_mapper_destroy(self);
    return NULL;
}

void cm_link_mapper_destroy(cm_link_mapper *self)
{
    if (!self)
        return;
    cm_estimator_destroy(self->estimator);
    cm_link_fast_fading_destroy(self->fast);
    free(self);
}

/** In symbols, or 0 if the fading is too fast for a line. */
static int best_reach(const cm_link_motion *motion, float senders)
{
    if (!motion->coherent)
        return 0;
    const float lag = 2 * (float)M_PI * LINK_PILOT_GAP;
    const float squared =
        motion->doppler * motion->doppler + DOPPLER_DOUBT * motion->noise_ratio / (lag * lag);
    // The sum of the two errors is least where R^5 = NOISE_SYMBOLS n / (4 BEND f^4).
    const float reach =
        powf(NOISE_SYMBOLS * senders * motion->noise_ratio / (4 * BEND * squared * squared), 0.2f);
    return reach > LEAST_REACH_GAPS * LINK_PILOT_GAP * senders ? (int)fminf(reach, SYMBOLS) : 0;
}

/** The widest that divides the frame. */
static size_t spacing_up_to(float symbols)
{
    size_t spacing = (size_t)cm_clamp(symbols, 1, SYMBOLS);
    while (SYMBOLS % spacing)
        spacing--;
    return spacing;
}

/** Least squares, with weights that fall evenly to 0 at the reach. */
static void fit_lines(const cm_link_sounding *sounding, int reach, int anchor, cm_complex *columns)
{
    const int centre = CM_MIN(CM_MAX(anchor, reach / 2), SYMBOLS - reach / 2);
    // For each column: the sums of w, w x and w x^2, and the complex ones of w y and w x y.
    cm_quad moments[LINK_PILOT_COLUMNS] = {0}, products[LINK_PILOT_COLUMNS] = {0};
    for (int symbol = CM_MAX(centre - reach + 1, 0); symbol < CM_MIN(centre + reach, SYMBOLS);
         symbol++) {
        const float w = (float)(reach - abs(symbol - centre)), x = (float)(symbol - anchor);
        const cm_quad moment = {w, w * x, w * (x * x + STEADYING)}, factors = {w, w, w * x, w * x};
        for (int i = 0; i < LINK_PILOTS; i++) {
            if (!cm_link_pilot_is_from(sounding->pilots, (size_t)symbol, i, sounding->sender))
                continue;
            const int column = cm_link_pilot_column(sounding->pilots, (size_t)symbol, i);
            moments[column] += moment;
            products[column] += factors * cm_quad_twice(&sounding->received[symbol][i]);
        }
    }
    for (int c = 0; c < LINK_PILOT_COLUMNS; c++) {
        const float w = moments[c][0], wx = moments[c][1], wxx = moments[c][2];
        const cm_complex wy = CMPLXF(products[c][0], products[c][1]),
                         wxy = CMPLXF(products[c][2], products[c][3]);
        columns[cm_link_grid_column(c)] = (wxx * wy - wx * wxy) * (1 / (w * wxx - wx * wx));
    }
    columns[LINK_EMPTY_COLUMN] = 0;
}

/** From `measured` anchors, spread over the frame, whose noises should be independent. */
static void design_filter(cm_link_mapper *self, size_t anchors, size_t measured)
{
    cm_estimator_reset(self->estimator, LINK_GRID_COLUMNS);
    for (size_t i = 0; i < measured; i++)
        cm_estimator_measure(self->estimator,
                             self->columns[anchors * (2 * i + 1) / (2 * measured)]);
    cm_estimator_design(self->estimator,
                        (double)(CM_LINK_PREFIX_SAMPLES - LINK_WINDOW_START) / CM_LINK_FFT_SIZE);
}

static void follow_slowly(cm_link_mapper *self, const cm_link_sounding *sounding, int reach,
                          cm_link_channel_map *map)
{
    map->spacing = spacing_up_to((float)reach / ANCHORS_IN_REACH);
    const size_t anchors = SYMBOLS / map->spacing + 1;
    for (size_t anchor = 0; anchor < anchors; anchor++)
        fit_lines(sounding, reach, (int)(anchor * map->spacing), self->columns[anchor]);

    // The hole at the empty bin looks like noise at -20 dB, so a first filter fills it.
    const size_t measured = (size_t)CM_MIN(CM_MAX(SYMBOLS / reach, 2), MOST_MEASURED);
    for (int pass = 0; pass < 2; pass++) {
        design_filter(self, anchors, measured);
        for (size_t anchor = 0; anchor < anchors; anchor++)
            cm_estimator_fill(self->estimator, self->columns[anchor], LINK_EMPTY_COLUMN);
    }
}

static void follow_quickly(cm_link_mapper *self, const cm_link_sounding *sounding,
                           cm_link_channel_map *map)
{
    map->doppler = cm_link_fast_fading_fit(self->fast, sounding);
    // The spectrum may lie off centre, by as much again as it is wide.
    map->spacing = spacing_up_to(fminf(FAST_ANCHOR_TURN / (2 * map->doppler), LINK_PILOT_GAP / 2));
    const size_t anchors = SYMBOLS / map->spacing + 1;
    for (size_t anchor = 0; anchor < anchors; anchor++)
        cm_link_fast_fading_columns(self->fast, anchor * map->spacing, self->columns[anchor]);
    design_filter(self, anchors, MOST_MEASURED);
}

void cm_link_map_channel(cm_link_mapper *self, const cm_link_sounding *sounding,
                         const cm_link_motion *motion, cm_link_channel_map *map)
{
    const int reach = best_reach(motion, sounding->sender == LINK_ONLY_SENDER ? 1 : 2);
    map->doppler = motion->doppler;
    if (reach)
        follow_slowly(self, sounding, reach, map);
    else
        follow_quickly(self, sounding, map);

    for (size_t anchor = 0; anchor <= SYMBOLS / map->spacing; anchor++) {
        cm_complex bins[CM_LINK_CARRIERS + 1];
        cm_estimator_run(self->estimator, self->columns[anchor], bins);
        memcpy(map->anchors[anchor], bins, HALF * sizeof *bins);
        memcpy(map->anchors[anchor] + HALF, bins + HALF + 1, HALF * sizeof *bins);
    }
}
