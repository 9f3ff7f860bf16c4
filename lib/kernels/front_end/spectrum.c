// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Finds steady tones in a periodogram, and measures their frequencies to a fraction of a bin.
 *
 * A line is a bin far above the mean of the bins on either side, so that a band's edge is none. It
 * must also be no tooth of a comb: a signal that repeats, as short bursts with their heads do, has
 * lines of its own, some as strong as a spur. The transform of the bins around a line shows a comb
 * as a peak, and the peak's phase says whether the line lies on it.
 *
 * Under a Hann window, a tone that lies d bins from bin 0 gives magnitudes m with
 * d = 2 (m[1] - m[-1]) / (m[-1] + 2 m[0] + m[1]), exactly.
 */
#include "front_end/spectrum.h"

#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOBE = 3,  // bins on either side that are a line's own
    SIDE = 32, // bins on either side that show the floor
};

/** Noise passes this in about one of 3,000 of the largest spectra. */
static const float LEAST_RATIO = 24;

/** A cell of SIDE bins is searched only if it has one so far above a neighbouring cell's mean. */
static const float SEARCH_RATIO = 10;

/** Only the largest spectrum resolves a comb. Its teeth may lie 3 to 48 bins apart. */
enum { COMB_REACH = 512, COMB_RANK = 2, CLOSEST_TEETH = 3, WIDEST_TEETH = 48 };

/** The share of the power that is in a comb; chance gives up to 0.11. */
static const float LEAST_COMB = 0.13f;

/** Over the mean bin, a comb's strongest tooth adds at most this, times the square of that share.
 */
static const float STRONGEST_TOOTH = 250;

/** How far a tooth may seem to lie from its place, in radians of the comb's period. */
static const float TOOTH_TOLERANCE = 0.4f;

/** Of the power, without DC. A line this weak is found only beside the signal, and does no harm. */
static const float LEAST_SHARE = 3e-4f;

/** In carriers' powers. The pilots of ISDB-T and DVB-T have 16/9. */
static const float STRONGEST_PILOT = 3;

/** The window's noise bandwidth, in bins. */
static const float HANN_BINS = 1.5f;

/**
 * The doubt of a line's place, in bins. The first part is for a tone that began within the window.
 * The second is what noise adds, times the root of the floor over the line's power.
 */
static const double LEAST_DOUBT_BINS = 0.03, NOISE_DOUBT_BINS = 0.7;

static size_t size_of(int rank)
{
    return (size_t)FRONT_BLOCK << 2 * rank;
}

bool cm_spectrum_init(cm_spectrum *self)
{
    cm_front_dsp_init(&self->dsp, cm_simd_detect());
    self->bins = self->padded + SPECTRUM_MARGIN;
    for (int rank = 0; rank < SPECTRUM_SIZES; rank++) {
        const size_t size = size_of(rank);
        float *window = self->windows[rank] = cm_alloc(2 * size, sizeof *window);
        if (!window || !cm_fft_init(&self->ffts[rank], size, CM_FFT_FORWARD))
            return false;
        cm_complex *turns = self->ffts[rank].in;
        cm_phase_ramp(turns, size, 1, 0, 2 * M_PI / (double)size);
        for (size_t i = 0; i < size; i++)
            window[2 * i] = window[2 * i + 1] = (1 - crealf(turns[i])) / (float)size;
    }
    return true;
}

void cm_spectrum_release(cm_spectrum *self)
{
    for (int rank = 0; rank < SPECTRUM_SIZES; rank++) {
        cm_fft_release(&self->ffts[rank]);
        free(self->windows[rank]);
    }
}

void cm_spectrum_measure(cm_spectrum *self, const cm_complex *samples, size_t size)
{
    int rank = 0;
    while (size_of(rank) < size)
        rank++;
    cm_fft *fft = &self->ffts[rank];
    self->size = size;
    self->dsp.taper(fft->in, samples, self->windows[rank], size);
    cm_fft_run(fft);
    self->dsp.square(self->bins, fft->out, size);
    memcpy(self->padded, self->padded + size, SPECTRUM_MARGIN * sizeof(float));
    memcpy(self->bins + size, self->bins, SPECTRUM_MARGIN * sizeof(float));
}

float cm_spectrum_sum(const cm_spectrum *self, ptrdiff_t first, size_t count)
{
    const float *bins = self->bins + first;
    float lanes[8] = {0};
    for (size_t i = 0; i < count; i += 8)
        for (size_t lane = 0; lane < 8; lane++)
            lanes[lane] += bins[i + lane];
    return ((lanes[0] + lanes[4]) + (lanes[1] + lanes[5])) +
           ((lanes[2] + lanes[6]) + (lanes[3] + lanes[7]));
}

bool cm_spectrum_is_mostly_outside(const cm_spectrum *self, double band)
{
    const size_t outside = 8 * (size_t)((1 - band) * (double)self->size / 8);
    return 2 * cm_spectrum_sum(self, (ptrdiff_t)(self->size - outside) / 2, outside) >
           cm_spectrum_sum(self, 0, self->size);
}

static bool is_peak(const float *bin)
{
    return bin[0] > bin[-1] && bin[0] >= bin[1];
}

/** For a line at `place` bins, whose own bin is `number`. */
static bool is_a_tooth(cm_spectrum *self, ptrdiff_t number, double place)
{
    if (self->size < SPECTRUM_MAX_SIZE)
        return false;
    cm_fft *fft = &self->ffts[COMB_RANK];
    const size_t size = size_of(COMB_RANK);
    memset(fft->in, 0, size * sizeof *fft->in);
    for (ptrdiff_t distance = -COMB_REACH; distance <= COMB_REACH; distance++)
        if (distance < -LOBE || distance > LOBE) // and a stronger tone counts as no more than this
            fft->in[(size_t)distance % size] =
                fminf(self->bins[(size_t)(number + distance) % self->size], self->bins[number]);
    cm_fft_run(fft);
    size_t best = size / WIDEST_TEETH;
    for (size_t i = best; i <= size / CLOSEST_TEETH; i++)
        best = cabsf(fft->out[i]) > cabsf(fft->out[best]) ? i : best;
    const double shift = 2 * M_PI * (place - (double)number) * (double)best / (double)size;
    const cm_complex comb = fft->out[best] * (cm_complex)cexp(I * shift) / crealf(fft->out[0]);
    const float ratio = self->bins[number] * 2 * COMB_REACH / crealf(fft->out[0]);
    return cabsf(comb) > LEAST_COMB && fabsf(cargf(comb)) < TOOTH_TOLERANCE &&
           ratio < LEAST_RATIO + STRONGEST_TOOTH * cm_power(comb);
}

/** The mean of SIDE bins, without the one other line that they may hold, such as DC or a leak. */
static float floor_from(const cm_spectrum *self, ptrdiff_t first)
{
    const float *bins = self->bins + first;
    int loudest = 0;
    for (int i = 1; i < SIDE; i++)
        loudest = bins[i] > bins[loudest] ? i : loudest;
    float rest = 0, count = 0;
    for (int i = 0; i < SIDE; i++) {
        if (abs(i - loudest) > 1) {
            rest += bins[i];
            count++;
        }
    }
    const bool is_line = bins[loudest] > SEARCH_RATIO * rest / count;
    return is_line ? rest / count : cm_spectrum_sum(self, first, SIDE) / SIDE;
}

static bool read_line(cm_spectrum *self, ptrdiff_t number, ptrdiff_t gap, float least_ratio,
                      cm_spectral_line *line)
{
    const float *bin = self->bins + number;
    const float floor =
        fmaxf(floor_from(self, number - gap - SIDE), floor_from(self, number + gap + 1));
    if (!(bin[0] > least_ratio * floor))
        return false;
    const double below = sqrtf(bin[-1]), own = sqrtf(bin[0]), above = sqrtf(bin[1]);
    const double place = (double)number + 2 * (above - below) / (below + 2 * own + above);
    if (is_a_tooth(self, number, place))
        return false;
    const double doubt_bins = LEAST_DOUBT_BINS + NOISE_DOUBT_BINS * sqrtf(floor / bin[0]);
    const double size = (double)self->size;
    *line = (cm_spectral_line){.cycles_per_sample = remainder(place / size, 1),
                               .doubt_cycles_per_sample = doubt_bins / size,
                               .power = bin[0],
                               .size = self->size};
    return true;
}

/** Keeps the strongest, in order. Returns their new number. */
static size_t insert(cm_spectral_line *lines, size_t count, size_t capacity,
                     const cm_spectral_line *line)
{
    size_t place = count;
    for (; place > 0 && lines[place - 1].power < line->power; place--)
        if (place < capacity)
            lines[place] = lines[place - 1];
    if (place < capacity)
        lines[place] = *line;
    return CM_MIN(count + 1, capacity);
}

static bool any_above(const float *bins, float limit)
{
    int above = 0;
    for (int i = 0; i < SIDE; i++)
        above |= bins[i] > limit;
    return above;
}

size_t cm_spectrum_find_lines(cm_spectrum *self, double carrier_cycles_per_sample,
                              cm_spectral_line *lines, size_t capacity)
{
    const float carrier_bins = (float)(carrier_cycles_per_sample * (double)self->size);
    const float least_ratio = fmaxf(LEAST_RATIO, STRONGEST_PILOT * carrier_bins / HANN_BINS);
    // Within half a carrier of a pilot there is little data, so the floor is taken beyond that.
    const ptrdiff_t gap = CM_MIN(CM_MAX((int)(carrier_bins / 2), LOBE), SPECTRUM_MARGIN - SIDE);
    const float least = LEAST_SHARE * cm_spectrum_sum(self, 4, self->size - 8);
    size_t count = 0;
    float before = cm_spectrum_sum(self, -SIDE, SIDE), own = cm_spectrum_sum(self, 0, SIDE);
    for (ptrdiff_t cell = 0; cell < (ptrdiff_t)self->size; cell += SIDE) {
        const float after = cm_spectrum_sum(self, cell + SIDE, SIDE);
        const float limit = CM_MAX(SEARCH_RATIO / SIDE * CM_MIN(before, after), least);
        before = own;
        own = after;
        if (!any_above(self->bins + cell, limit))
            continue;
        for (ptrdiff_t number = cell; number < cell + SIDE; number++) {
            cm_spectral_line line;
            if (self->bins[number] > limit && is_peak(self->bins + number) &&
                read_line(self, number, gap, least_ratio, &line))
                count = insert(lines, count, capacity, &line);
        }
    }
    return count;
}
