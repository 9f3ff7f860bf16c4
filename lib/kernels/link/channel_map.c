// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/channel_map.h"

#include "core/maths.h"
#include "link/acquisition.h"

#include <stdlib.h>
#include <string.h>

enum {
    HALF = LINK_PILOT_COLUMNS / 2,
    COLUMNS = LINK_PILOT_COLUMNS + 1
}; // with the empty bin, at HALF

/**
 * Fits a line to each column's pilots near the anchor: about four of them, which keeps the error
 * from 50 Hz of Doppler near -28 dB, or -22 dB with two antennas.
 */
static void smooth_in_time(const cm_link_pilots *pilots, cm_complex (*received)[LINK_PILOTS],
                           int sender, int anchor, cm_complex *columns)
{
    const int reach = sender < 0 ? 22 : 32;
    const int centre = CM_MIN(CM_MAX(anchor, reach / 2), CM_LINK_PAYLOAD_SYMBOLS - reach / 2);
    struct {
        float w, wx, wxx;
        cm_complex wy, wxy;
    } sums[LINK_PILOT_COLUMNS] = {0};
    for (int symbol = CM_MAX(centre - reach + 1, 0);
         symbol < CM_MIN(centre + reach, CM_LINK_PAYLOAD_SYMBOLS); symbol++) {
        const float w = (float)(reach - abs(symbol - centre)), x = (float)(symbol - anchor);
        for (int i = 0; i < LINK_PILOTS; i++) {
            if (sender >= 0 && pilots->antennas[symbol][i] != sender)
                continue;
            const int column = pilots->columns[symbol % LINK_PILOT_PERIOD][i];
            sums[column].w += w;
            sums[column].wx += w * x;
            sums[column].wxx += w * (x * x + 8); // the 8 steadies the slope at the frame's ends
            sums[column].wy += w * received[symbol][i];
            sums[column].wxy += w * x * received[symbol][i];
        }
    }
    for (int c = 0; c < LINK_PILOT_COLUMNS; c++)
        columns[c + (c >= HALF)] = (sums[c].wxx * sums[c].wy - sums[c].wx * sums[c].wxy) *
                                   (1 / (sums[c].w * sums[c].wxx - sums[c].wx * sums[c].wx));
    columns[HALF] = 0;
}

void cm_link_map_channel(cm_link_channel_map *self, cm_estimator *estimator,
                         const cm_link_pilots *pilots, cm_complex (*received)[LINK_PILOTS],
                         int sender)
{
    cm_complex columns[LINK_ANCHORS][COLUMNS], bins[CM_LINK_CARRIERS + 1];
    for (int anchor = 0; anchor < LINK_ANCHORS; anchor++)
        smooth_in_time(pilots, received, sender, anchor * LINK_ANCHOR_SPACING, columns[anchor]);

    // The hole at the empty bin looks like noise at -20 dB, so a first filter fills it for the
    // second.
    for (int pass = 0; pass < 2; pass++) {
        cm_estimator_reset(estimator, COLUMNS);
        for (int anchor = 1; anchor < LINK_ANCHORS; anchor += 4)
            cm_estimator_measure(estimator, columns[anchor]);
        cm_estimator_design(estimator, (double)(CM_LINK_PREFIX_SAMPLES - LINK_WINDOW_START) /
                                           CM_LINK_FFT_SIZE);
        for (int anchor = 0; anchor < LINK_ANCHORS; anchor++)
            cm_estimator_fill(estimator, columns[anchor], HALF);
    }
    for (int anchor = 0; anchor < LINK_ANCHORS; anchor++) {
        cm_estimator_run(estimator, columns[anchor], bins);
        memcpy(self->anchors[anchor], bins, sizeof(cm_link_symbol) / 2);
        memcpy(self->anchors[anchor] + CM_LINK_CARRIERS / 2, bins + CM_LINK_CARRIERS / 2 + 1,
               sizeof(cm_link_symbol) / 2);
    }
}

void cm_link_channel_at(const cm_link_channel_map *self, size_t symbol,
                        cm_complex *restrict response)
{
    for (int c = 0; c < CM_LINK_CARRIERS; c++)
        response[c] = cm_link_channel_of(self, symbol, c);
}
