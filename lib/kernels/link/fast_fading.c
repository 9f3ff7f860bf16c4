// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Estimates a channel that changes quickly, at each column: every third carrier, where pilots lie.
 * A "shift" is a Doppler shift, and the head is the known symbols at the frame's start.
 *
 * A column has a pilot every 8.3 symbols, so by itself it follows shifts up to 375 Hz at best. But
 * the columns have their pilots at different times, and a channel with few delays ties them
 * together. So this is a Wiener filter over time and frequency at once.
 *
 * The model is a channel whose power lies evenly on a set of delays and in a band of shifts. The
 * delays are those that the head shows. The band is the narrowest that holds the pilots' signal in
 * their transform; aliases only add power elsewhere. With the covariance K of that model, the
 * pilots y and their noise N, the estimate is
 *
 *     K a,   where   (K + N I) a = y   at the pilots.
 *
 * To multiply by K is to transform to delay and shift, mask, and transform back. Its eigenvalues
 * gather near one value and near 0, so a few steps of conjugate gradients (Hestenes and Stiefel)
 * solve for a. They take the form for least squares, with K inside their products, in which each
 * step brings the estimate nearer to the pilots.
 *
 * A path may have been in a fade during the head, or lie outside the band. So a fit that leaves
 * more than noise is made once more, with a wider band and with the delays that stand out in what
 * it left.
 */
#include "link/fast_fading.h"

#include "core/fft.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/products.h"

#include <stdlib.h>
#include <string.h>

enum {
    SYMBOLS = CM_LINK_PAYLOAD_SYMBOLS,
    VALUES = SYMBOLS * LINK_PILOTS,
    // Long enough that no end of the band or the frame wraps round to the other.
    DELAYS = 512,
    SHIFTS = 256,     // a step is 24 Hz
    DELAY_MARGIN = 2, // steps, for a weak path of which only the peak shows
    SHIFT_MARGIN = 2, // steps: the resolution of one frame
    WIDEST_BAND = 80, // steps; beyond 1 kHz either way, the carriers disturb each other too much
    MOST_ITERATIONS = 24,
    FLOOR_PASSES = 10, // the noise may lie 60 dB under the paths
};

/** A delay counts above this multiple of the noise, and above these shares of the strongest. */
static const float PATH_OVER_NOISE = 8, HEAD_SIDELOBES = 2e-4f, PILOT_ALIASES = 0.05f;

/** A fit that leaves so many times the noise has missed something. */
static const float POOR_FIT = 1.5f;

/** Not all, since a boosted signal's distortion counts as signal here. */
static const float BAND_SHARE = 0.85f;

/** Weaker paths outside the band get a skirt: so much wider, with this share of its density. */
static const float SKIRT_WIDTH = 1.6f, WIDER_SKIRT_WIDTH = 3, SKIRT_DENSITY = 0.05f;

/** The steps end with one that takes less than this share of the noise from the error. */
static const float LEAST_PROGRESS = 0.002f;

struct cm_link_fast_fading {
    cm_fft to_delays, to_columns, to_shifts, to_symbols;
    const cm_link_sounding *sounding;
    bool has_path[DELAYS];
    size_t delay_count;
    uint16_t delays[DELAYS];
    float centre, reach; // of the band, in steps
    float density[SHIFTS];
    cm_complex rows[DELAYS][SYMBOLS + 1]; // for each of the delays, along time
    cm_link_pilot_values solution, residue, filtered, direction, image;
};

cm_link_fast_fading *cm_link_fast_fading_create(void)
{
    cm_link_fast_fading *self = cm_alloc(1, sizeof *self);
    if (self && cm_fft_init(&self->to_delays, DELAYS, CM_FFT_INVERSE) &&
        cm_fft_init(&self->to_columns, DELAYS, CM_FFT_FORWARD) &&
        cm_fft_init(&self->to_shifts, SHIFTS, CM_FFT_FORWARD) &&
        cm_fft_init(&self->to_symbols, SHIFTS, CM_FFT_INVERSE))
        return self;
    cm_link_fast_fading_destroy(self);
    return NULL;
}

void cm_link_fast_fading_destroy(cm_link_fast_fading *self)
{
    if (!self)
        return;
    cm_fft_release(&self->to_delays);
    cm_fft_release(&self->to_columns);
    cm_fft_release(&self->to_shifts);
    cm_fft_release(&self->to_symbols);
    free(self);
}

/** Lists the delays that are near a path. */
static void list_delays(cm_link_fast_fading *self)
{
    self->delay_count = 0;
    for (int d = 0; d < DELAYS; d++) {
        bool near_path = false;
        for (int step = -DELAY_MARGIN; step <= DELAY_MARGIN; step++)
            near_path |= self->has_path[(d + step + DELAYS) % DELAYS];
        if (near_path)
            self->delays[self->delay_count++] = (uint16_t)d;
    }
    memset(self->to_columns.in, 0, DELAYS * sizeof(cm_complex));
}

/** `powers` are `late` steps behind the pilots. */
static void add_paths(cm_link_fast_fading *self, const float *powers, int late, float under_peak)
{
    float peak = 0;
    for (int d = 0; d < DELAYS; d++)
        peak = CM_MAX(peak, powers[d]);
    const float least =
        fmaxf(PATH_OVER_NOISE * cm_noise_floor(powers, DELAYS, FLOOR_PASSES), under_peak * peak);
    for (int d = 0; d < DELAYS; d++)
        self->has_path[d] |= powers[(d + late) % DELAYS] > least;
    list_delays(self);
}

static void find_paths_in_head(cm_link_fast_fading *self)
{
    cm_complex *in = memset(self->to_delays.in, 0, DELAYS * sizeof *in);
    for (int column = 0; column < LINK_PILOT_COLUMNS; column++) {
        const int place = cm_link_grid_column(column);
        const float hann = 1 - cosf(2 * (float)M_PI * ((float)place + 0.5f) / LINK_GRID_COLUMNS);
        in[place] = hann * self->sounding->head_response[cm_link_pilot_carrier(column)];
    }
    in[LINK_EMPTY_COLUMN] = (in[LINK_EMPTY_COLUMN - 1] + in[LINK_EMPTY_COLUMN + 1]) / 2;
    cm_fft_run(&self->to_delays);
    float powers[DELAYS];
    for (int d = 0; d < DELAYS; d++)
        powers[d] = cm_power(self->to_delays.out[d]);

    // The second sender's head is delayed, and its pilots are not.
    const int late =
        self->sounding->sender == 1 ? LINK_CYCLIC_DELAY_SAMPLES * 3 * DELAYS / CM_LINK_FFT_SIZE : 0;
    memset(self->has_path, 0, sizeof self->has_path);
    add_paths(self, powers, late, HEAD_SIDELOBES);
}

static int place_of(const cm_link_fast_fading *self, size_t symbol, int i)
{
    return cm_link_grid_column(cm_link_pilot_column(self->sounding->pilots, symbol, i));
}

static void spread_to_rows(cm_link_fast_fading *self, cm_link_pilot_values values)
{
    cm_complex *in = memset(self->to_delays.in, 0, DELAYS * sizeof *in);
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
        for (int i = 0; i < LINK_PILOTS; i++)
            in[place_of(self, symbol, i)] = values[symbol][i];
        cm_fft_run(&self->to_delays);
        for (size_t row = 0; row < self->delay_count; row++)
            self->rows[row][symbol] = self->to_delays.out[self->delays[row]];
        for (int i = 0; i < LINK_PILOTS; i++)
            in[place_of(self, symbol, i)] = 0;
    }
}

static const cm_complex *shifts_of(cm_link_fast_fading *self, size_t row)
{
    memcpy(self->to_shifts.in, self->rows[row], SYMBOLS * sizeof(cm_complex));
    cm_fft_run(&self->to_shifts);
    return self->to_shifts.out;
}

static const cm_complex *columns_at(cm_link_fast_fading *self, size_t symbol)
{
    for (size_t row = 0; row < self->delay_count; row++)
        self->to_columns.in[self->delays[row]] = self->rows[row][symbol];
    cm_fft_run(&self->to_columns);
    return self->to_columns.out;
}

/** The narrowest run of shifts that has the `wanted` power, or else the best of the widest. */
static void find_band(const float *spectrum, float wanted, int *first, int *width)
{
    float sums[SHIFTS] = {0};
    for (*width = 1;; ++*width) {
        *first = 0;
        for (int start = 0; start < SHIFTS; start++) {
            sums[start] += spectrum[(start + *width - 1) % SHIFTS];
            *first = sums[start] > sums[*first] ? start : *first;
        }
        if (sums[*first] >= wanted || *width == WIDEST_BAND)
            return;
    }
}

/** `signal` is the power of one pilot. */
static void find_shifts(cm_link_fast_fading *self, float signal, float pilot_count)
{
    float spectrum[SHIFTS] = {0};
    for (size_t row = 0; row < self->delay_count; row++) {
        const cm_complex *shifts = shifts_of(self, row);
        for (int k = 0; k < SHIFTS; k++)
            spectrum[k] += cm_power(shifts[k]);
    }
    const float whole =
        signal * pilot_count * pilot_count * DELAYS * SHIFTS / (LINK_GRID_COLUMNS * SYMBOLS);
    int first, width;
    find_band(spectrum, BAND_SHARE * whole, &first, &width);

    self->centre = (float)first + (float)(width - 1) / 2;
    self->reach = (float)width / 2 + SHIFT_MARGIN;
}

/** The skirt is `skirt_width` times as wide as the band. K is 1 at no distance. */
static void set_density(cm_link_fast_fading *self, float skirt_width)
{
    const float centre = self->centre, reach = self->reach;
    const float skirt_reach = fminf(skirt_width * reach, WIDEST_BAND / 2.f);
    float total = 0;
    for (int k = 0; k < SHIFTS; k++) {
        const float distance = fabsf(remainderf((float)k - centre, SHIFTS));
        const float skirt = distance <= skirt_reach ? SKIRT_DENSITY : 0;
        self->density[k] = distance <= reach ? 1 : skirt;
        total += self->density[k];
    }
    for (int k = 0; k < SHIFTS; k++)
        self->density[k] /= total * (float)CM_MAX(self->delay_count, 1);
}

/** Leaves K times `values` in the rows. */
static void filter_into_rows(cm_link_fast_fading *self, cm_link_pilot_values values)
{
    spread_to_rows(self, values);
    for (size_t row = 0; row < self->delay_count; row++) {
        const cm_complex *shifts = shifts_of(self, row);
        for (int k = 0; k < SHIFTS; k++)
            self->to_symbols.in[k] = shifts[k] * self->density[k];
        cm_fft_run(&self->to_symbols);
        memcpy(self->rows[row], self->to_symbols.out, sizeof self->rows[row]);
    }
}

static bool is_own(const cm_link_fast_fading *self, size_t symbol, int i)
{
    return cm_link_pilot_is_from(self->sounding->pilots, symbol, i, self->sounding->sender);
}

/** filtered = K residue */
static void filter_residue(cm_link_fast_fading *self)
{
    filter_into_rows(self, self->residue);
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
        const cm_complex *columns = columns_at(self, symbol);
        for (int i = 0; i < LINK_PILOTS; i++)
            self->filtered[symbol][i] =
                is_own(self, symbol, i) ? columns[place_of(self, symbol, i)] : 0;
    }
}

static float real_product(const cm_complex *a, const cm_complex *b)
{
    return cm_likeness(a, b, VALUES);
}

/** The residue starts as the pilots. `noise` is the energy of theirs. */
static void solve(cm_link_fast_fading *self, float noise_ratio, float noise)
{
    cm_complex *solution = memset(self->solution, 0, sizeof self->solution);
    cm_complex *direction = memset(self->direction, 0, sizeof self->direction);
    cm_complex *image = memset(self->image, 0, sizeof self->image); // K direction
    cm_complex *residue = (cm_complex *)self->residue, *filtered = (cm_complex *)self->filtered;
    float last_slope = INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        filter_residue(self);
        const float slope = real_product(residue, filtered), kept = slope / last_slope;
        if (!(slope > 0))
            return;
        for (size_t i = 0; i < VALUES; i++) {
            direction[i] = residue[i] + kept * direction[i];
            image[i] = filtered[i] + kept * image[i];
        }
        const float step =
            slope / (real_product(image, image) + noise_ratio * real_product(direction, image));
        for (size_t i = 0; i < VALUES; i++) {
            solution[i] += step * direction[i];
            residue[i] -= step * (image[i] + noise_ratio * direction[i]);
        }
        if (step * slope < LEAST_PROGRESS * noise)
            return;
        last_slope = slope;
    }
}

/** From one symbol to the next, Clarke's correlation is about 1 - (pi f)^2. */
static float doppler_of_rows(const cm_link_fast_fading *self)
{
    double complex alike = 0;
    double power = 1e-30;
    for (size_t row = 0; row < self->delay_count; row++) {
        const cm_complex *path = self->rows[row];
        for (size_t symbol = 1; symbol < SYMBOLS; symbol++) {
            alike += path[symbol] * conjf(path[symbol - 1]);
            power += (cm_power(path[symbol]) + cm_power(path[symbol - 1])) / 2;
        }
    }
    return self->delay_count ? (float)(sqrt(fmax(1 - cabs(alike) / power, 0)) / M_PI) : 0;
}

/** Puts the sender's pilots into the residue, and returns their number. */
static float take_pilots(cm_link_fast_fading *self)
{
    float count = 0;
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
        for (int i = 0; i < LINK_PILOTS; i++) {
            const bool own = is_own(self, symbol, i);
            self->residue[symbol][i] = own ? self->sounding->received[symbol][i] : 0;
            count += (float)own;
        }
    }
    return count;
}

/** Turns the residue into y - K a, and returns its energy. */
static float find_misfit(cm_link_fast_fading *self, float noise_ratio)
{
    cm_complex *residue = (cm_complex *)self->residue;
    for (size_t i = 0; i < VALUES; i++)
        residue[i] += noise_ratio * ((const cm_complex *)self->solution)[i];
    return real_product(residue, residue);
}

static void find_paths_in_misfit(cm_link_fast_fading *self)
{
    float powers[DELAYS] = {0};
    self->delay_count = DELAYS;
    for (int d = 0; d < DELAYS; d++)
        self->delays[d] = (uint16_t)d;
    spread_to_rows(self, self->residue);
    for (size_t d = 0; d < DELAYS; d++) {
        const cm_complex *shifts = shifts_of(self, d);
        for (int k = 0; k < SHIFTS; k++)
            powers[d] += self->density[k] * cm_power(shifts[k]);
    }
    add_paths(self, powers, 0, PILOT_ALIASES);
}

float cm_link_fast_fading_fit(cm_link_fast_fading *self, const cm_link_sounding *sounding)
{
    self->sounding = sounding;
    const float count = take_pilots(self);
    const cm_complex *pilots = (const cm_complex *)self->residue;
    const float signal = fmaxf(real_product(pilots, pilots) / count - sounding->noise, 1e-6f);
    const float noise_ratio = sounding->noise / signal, noise = sounding->noise * count;
    find_paths_in_head(self);
    spread_to_rows(self, self->residue);
    find_shifts(self, signal, count);
    set_density(self, SKIRT_WIDTH);
    solve(self, noise_ratio, noise);
    if (find_misfit(self, noise_ratio) >
        POOR_FIT * fmaxf(noise, sounding->noise_ratio * signal * count)) {
        find_paths_in_misfit(self);
        set_density(self, WIDER_SKIRT_WIDTH);
        take_pilots(self);
        solve(self, noise_ratio, noise);
    }
    filter_into_rows(self, self->solution);
    return doppler_of_rows(self);
}

void cm_link_fast_fading_columns(cm_link_fast_fading *self, size_t symbol, cm_complex *columns)
{
    memcpy(columns, columns_at(self, symbol), LINK_GRID_COLUMNS * sizeof *columns);
}
