// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Measures how the channel changes during a frame: its steady drift, from the offsets of carrier
 * and clock, and its Doppler spread. A column is a carrier that has pilots, a sender is a transmit
 * antenna, and the head is the known symbols at the frame's start.
 *
 * Each pilot y is compared with earlier ones of its column and its sender, L = 16.7 and 2 L symbols
 * before it. Two senders take turns in a column, so there are none nearer; one sender's pilots are
 * paired in the same way.
 *
 * The phase of the sum of y(s) conj(y(s - L)), as a line across the band, is the drift that the
 * head has left. That needs a channel which holds for L symbols, and the sum's magnitude says
 * whether it does.
 *
 * With signal power S, noise power N and Clarke's spectrum up to the shift f,
 *
 *     D(L) = mean |y(s) - y(s - L)|^2 = 2 N + 2 S (1 - J0(2 pi f L)),  about 2 N + 2 S (pi f L)^2.
 *
 * So D(2 L) - D(L) = 6 S (pi f L)^2 is free of the noise, and gives f.
 *
 * In faster fading only the head shows the drift. The paths' own shifts blur what it shows of the
 * clock, most of all in a fade, so that is averaged over frames by their heads' C/N. An error in
 * the carrier merely moves the spectrum, which link/fast_fading.c finds wherever it is.
 */
#include "link/motion.h"

#include "core/maths.h"
#include "core/products.h"
#include "core/quad.h"

enum {
    SYMBOLS = CM_LINK_PAYLOAD_SYMBOLS,
    COLUMN_BINS = 3,          // from one column to the next
    CLOCK_MEMORY_FRAMES = 16, // long against a fade, and short against a crystal's warming
};

static const float LAG = 2 * LINK_PILOT_GAP;

/** J0(2 pi f L) for 70 Hz at 8 Msample/s. Beyond its first zero, |J0| stays below 0.41. */
static const float LEAST_COHERENCE = 0.68f;

/** Limits to a head's C/N as a weight, -10 and 50 dB: no frame counts for nothing, or for ever. */
static const float LEAST_WEIGHT = 0.1f, MOST_WEIGHT = 1e5f;

/** A C/N beyond 50 dB or -20 dB is no measurement, and would upset the filters made from it. */
static const float LEAST_NOISE_RATIO = 1e-5f, MOST_NOISE_RATIO = 100;

/** What undoes the drift of so many symbols, for each column of the grid. */
static void find_turns(cm_drift drift, double symbols, cm_complex turns[LINK_GRID_COLUMNS])
{
    cm_phase_ramp(turns, LINK_GRID_COLUMNS, 1,
                  -(drift.phase + drift.slope * cm_link_bin(0)) * symbols,
                  -COLUMN_BINS * drift.slope * symbols);
}

/** The symbols that have their pilots in the same columns are done together. */
static void remove_drift(const cm_link_pilots *pilots, cm_drift drift, int antennas,
                         cm_link_pilot_values *received)
{
    cm_complex by_symbol[LINK_GRID_COLUMNS], by_period[LINK_GRID_COLUMNS],
        so_far[LINK_GRID_COLUMNS];
    find_turns(drift, 1, by_symbol);
    find_turns(drift, LINK_PILOT_PERIOD, by_period);
    for (int column = 0; column < LINK_GRID_COLUMNS; column++)
        so_far[column] = 1;
    for (size_t first = 0; first < LINK_PILOT_PERIOD; first++) {
        cm_complex turns[LINK_PILOTS], steps[LINK_PILOTS];
        for (int i = 0; i < LINK_PILOTS; i++) {
            const int column = cm_link_grid_column(cm_link_pilot_column(pilots, first, i));
            turns[i] = so_far[column];
            steps[i] = by_period[column];
        }
        for (size_t symbol = first; symbol < SYMBOLS; symbol += LINK_PILOT_PERIOD) {
            for (int a = 0; a < antennas; a++)
                cm_multiply(received[a][symbol], received[a][symbol], turns, LINK_PILOTS);
            cm_multiply(turns, turns, steps, LINK_PILOTS);
        }
        cm_multiply(so_far, so_far, by_symbol, LINK_GRID_COLUMNS);
    }
}

/** Sums over the pairs of pilots that lie some lags apart, each weighted against its noise. */
typedef struct comparison {
    cm_complex bands[DRIFT_BANDS]; // of later * conj(earlier)
    float power;                   // of the two, as a mean
} comparison;

/** A column's last pilot of one sender, and the one before. Both are compared at once. */
typedef struct history {
    cm_quad pilots;
    cm_quad known; // 1 where there has been such a pilot
} history;

static void compare(const cm_link_pilots *pilots, const cm_link_head *head, int antennas,
                    cm_link_pilot_values *received, comparison *near, comparison *far)
{
    cm_quad along[DRIFT_BANDS] = {0}, across[DRIFT_BANDS] = {0}, squares = {0};
    for (int a = 0; a < antennas; a++) {
        history histories[LINK_PILOT_COLUMNS][2] = {0};
        const float scale = 1 / sqrtf(head->noise[a]);
        for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
            for (int i = 0; i < LINK_PILOTS; i++) {
                const int column = cm_link_pilot_column(pilots, symbol, i);
                const size_t c = (size_t)cm_link_pilot_carrier(column);
                const cm_quad pilot =
                    cm_quad_twice(&received[a][symbol][i]) * (head->trust[a][c] * scale);
                history *own = &histories[column][pilots->antennas[symbol][i]];
                along[c / DRIFT_BAND_CARRIERS] += pilot * own->pilots;
                across[c / DRIFT_BAND_CARRIERS] += cm_quad_swap(pilot) * own->pilots;
                squares += pilot * pilot * own->known + own->pilots * own->pilots;
                own->pilots = cm_quad_firsts(pilot, own->pilots);
                own->known = cm_quad_firsts((cm_quad){1, 1}, own->known);
            }
        }
    }
    for (int b = 0; b < DRIFT_BANDS; b++) {
        near->bands[b] = CMPLXF(along[b][0] + along[b][1], across[b][0] - across[b][1]);
        far->bands[b] = CMPLXF(along[b][2] + along[b][3], across[b][2] - across[b][3]);
    }
    near->power = (squares[0] + squares[1]) / 2;
    far->power = (squares[2] + squares[3]) / 2;
}

/** The share of the pilots' power that is alike over `lag`, once `drift` is removed. */
static float likeness(const comparison *sums, cm_drift drift, float lag)
{
    float alike = 0;
    for (int b = 0; b < DRIFT_BANDS; b++) {
        const double bin = cm_link_bin(b * DRIFT_BAND_CARRIERS + DRIFT_BAND_CARRIERS / 2);
        alike +=
            crealf(sums->bands[b] * cexpf(-I * (float)(drift.phase + drift.slope * bin) * lag));
    }
    return alike / (sums->power + 1e-20f);
}

/** Returns the mean over the frames so far. Another stream may come from another transmitter. */
static double average_clock(cm_link_motion_meter *self, const cm_link_head *head, double slope)
{
    const uint32_t stream_id = head->service.parts[0].piece.stream_id;
    const double kept = stream_id == self->stream_id ? 1 - 1.0 / CLOCK_MEMORY_FRAMES : 0;
    const double weight = cm_clamp((float)head->cn, LEAST_WEIGHT, MOST_WEIGHT);
    self->weight = kept * self->weight + weight;
    self->stream_id = stream_id;
    self->slope += (slope - self->slope) * weight / self->weight;
    return self->slope;
}

cm_link_motion cm_link_measure_motion(cm_link_motion_meter *self, const cm_link_pilots *pilots,
                                      const cm_link_head *head, int antennas,
                                      cm_link_pilot_values *received)
{
    comparison near, far;
    remove_drift(pilots, head->drift, antennas, received);
    compare(pilots, head, antennas, received, &near, &far);
    cm_link_motion motion = {.drift = cm_drift_fit(near.bands, LAG), .coherent = true};
    const float noise_ratio =
        cm_clamp((float)(antennas / head->cn), LEAST_NOISE_RATIO, MOST_NOISE_RATIO);
    const float signal_share = 1 / (1 + noise_ratio);
    if (likeness(&near, motion.drift, LAG) > LEAST_COHERENCE * signal_share) {
        average_clock(self, head, head->drift.slope + motion.drift.slope);
        remove_drift(pilots, motion.drift, antennas, received);
        // A likeness is (1 - D / (2 S + 2 N)), so it falls by 3 (pi f L)^2 of the signal's share.
        const float fall =
            likeness(&near, motion.drift, LAG) - likeness(&far, motion.drift, 2 * LAG);
        motion.doppler = sqrtf(fmaxf(fall, 0) / (3 * signal_share)) / ((float)M_PI * LAG);
    } else {
        const double slope = average_clock(self, head, head->drift.slope);
        motion = (cm_link_motion){.drift = {.slope = slope - head->drift.slope}};
        remove_drift(pilots, motion.drift, antennas, received);
    }
    motion.noise_ratio = noise_ratio;
    motion.drift.phase += head->drift.phase;
    motion.drift.slope += head->drift.slope;
    return motion;
}
