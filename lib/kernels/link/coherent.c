// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/coherent.h"

#include "core/maths.h"
#include "core/memory.h"
#include "core/vector.h"
#include "link/channel_map.h"
#include "ofdm/leakage.h"

#include <stdlib.h>
#include <string.h>

enum {
    CARRIERS = CM_LINK_CARRIERS,
    SYMBOLS = CM_LINK_PAYLOAD_SYMBOLS,
    ANTENNAS = CM_LINK_MAX_ANTENNAS
};

typedef struct antenna {
    cm_link_symbol frame[SYMBOLS];
    cm_complex pilots[SYMBOLS][LINK_PILOTS];
    cm_link_channel_map maps[ANTENNAS];
    cm_complex gains[SYMBOLS]; // of each symbol's own pilots, against the map
    float noises[SYMBOLS];
} antenna;

struct cm_link_coherent {
    cm_vector_dsp dsp;
    cm_estimator *estimator;
    const cm_link_head *head;
    int antenna_count;
    bool leaks;
    cm_link_pilots pilots;
    float offsets[CARRIERS]; // from its place, in carrier spacings
    cm_link_symbol step;     // undoes a symbol's drift
    cm_link_symbol turn;     // and that of all symbols so far
    antenna antennas[];
};

cm_link_coherent *cm_link_coherent_create(int antennas)
{
    cm_link_coherent *self = cm_alloc(1, sizeof *self + (size_t)antennas * sizeof(antenna));
    if (!self || !(self->estimator = cm_estimator_create())) {
        free(self);
        return NULL;
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    cm_link_pilots_init(&self->pilots);
    self->antenna_count = antennas;
    return self;
}

void cm_link_coherent_destroy(cm_link_coherent *self)
{
    if (self)
        cm_estimator_destroy(self->estimator);
    free(self);
}

static void start_turning(cm_link_coherent *self, cm_drift drift)
{
    cm_drift_correction(drift, self->step);
    for (int c = 0; c < CARRIERS; c++)
        self->turn[c] = 1;
}

void cm_link_coherent_start(cm_link_coherent *self, const cm_link_head *head)
{
    self->head = head;
    start_turning(self, head->drift);
    const double per_radian = CM_LINK_FFT_SIZE / (2 * M_PI * CM_LINK_SYMBOL_SAMPLES);
    for (int c = 0; c < CARRIERS; c++)
        self->offsets[c] =
            (float)((head->drift.phase + head->drift.slope * cm_link_bin(c)) * per_radian);
    const double worst = fmaxf(fabsf(self->offsets[0]), fabsf(self->offsets[CARRIERS - 1]));
    self->leaks = head->cn > 20 && worst * worst * head->cn > 0.01; // more than 1% of the noise
}

static int pilot_carrier(const cm_link_coherent *self, size_t symbol, int i)
{
    return cm_link_pilot_carrier(self->pilots.columns[symbol % LINK_PILOT_PERIOD][i]);
}

/** Pilots show the drift over 16 or 18 symbols: from one of a column to its next but one. */
static cm_drift measure_drift(const cm_link_coherent *self)
{
    cm_complex bands[DRIFT_BANDS] = {0};
    for (int a = 0; a < self->antenna_count; a++) {
        cm_complex earlier[CARRIERS][2] = {0};
        for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
            for (int i = 0; i < LINK_PILOTS; i++) {
                const int c = pilot_carrier(self, symbol, i);
                const cm_complex pilot =
                    self->antennas[a].frame[symbol][c] * self->head->trust[a][c];
                cm_complex *before = &earlier[c][self->pilots.antennas[symbol][i]];
                bands[c / DRIFT_BAND_CARRIERS] +=
                    pilot * conjf(*before) * (1 / self->head->noise[a]);
                *before = pilot;
            }
        }
    }
    return cm_drift_fit(bands, 2.0 * LINK_PILOT_PERIOD / 3);
}

/**
 * A symbol whose pilots stand clearly apart from the map has met phase noise, a gain step or a gap,
 * and gets a gain and a noise of its own.
 */
static void compare_pilots(cm_link_coherent *self, antenna *own, const float *trust)
{
    const bool two = self->head->service.layout.antennas == 2;
    float powers[SYMBOLS];
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
        cm_complex product = 0;
        float power = 1e-20f, energy = 0;
        for (int i = 0; i < LINK_PILOTS; i++) {
            const int c = pilot_carrier(self, symbol, i);
            const cm_complex expected =
                cm_link_channel_of(&own->maps[two && self->pilots.antennas[symbol][i]], symbol, c);
            product += own->pilots[symbol][i] * conjf(expected) * trust[c];
            power += cm_power(expected) * trust[c];
            energy += cm_power(own->pilots[symbol][i]) * trust[c];
        }
        own->gains[symbol] = product / power;
        own->noises[symbol] =
            CM_MAX(energy - cm_power(product) / power, 1e-5f * energy) / (LINK_PILOTS - 1);
        powers[symbol] = power;
    }
    const float usual = cm_noise_floor(own->noises, SYMBOLS, 2) + 1e-20f;
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
        if (!(own->noises[symbol] > 1.6f * usual))
            own->noises[symbol] = usual;
        if (cm_power(own->gains[symbol] - 1) * powers[symbol] < 5 * usual)
            own->gains[symbol] = 1;
    }
}

static void estimate(cm_link_coherent *self)
{
    start_turning(self, measure_drift(self));
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
        for (int a = 0; a < self->antenna_count; a++) {
            antenna *own = &self->antennas[a];
            self->dsp.multiply(own->frame[symbol], own->frame[symbol], self->turn, CARRIERS);
            for (int i = 0; i < LINK_PILOTS; i++)
                own->pilots[symbol][i] = own->frame[symbol][pilot_carrier(self, symbol, i)];
        }
        self->dsp.multiply(self->turn, self->turn, self->step, CARRIERS);
    }
    const int senders = (int)self->head->service.layout.antennas;
    for (int a = 0; a < self->antenna_count; a++) {
        antenna *own = &self->antennas[a];
        for (int sender = 0; sender < senders; sender++)
            cm_link_map_channel(&own->maps[sender], self->estimator, &self->pilots, own->pilots,
                                senders == 1 ? -1 : sender);
        compare_pilots(self, own, self->head->trust[a]);
    }
}

void cm_link_coherent_write(cm_link_coherent *self, size_t symbol,
                            const cm_complex *const *carriers, const cm_complex *turns)
{
    for (int a = 0; a < self->antenna_count; a++) {
        cm_complex *kept = self->antennas[a].frame[symbol];
        if (self->leaks)
            cm_cancel_leakage(&self->dsp, kept, carriers[a], self->offsets, CARRIERS);
        self->dsp.multiply_conjugate(kept, self->leaks ? kept : carriers[a], turns, CARRIERS);
        self->dsp.multiply(kept, kept, self->turn, CARRIERS);
    }
    self->dsp.multiply(self->turn, self->turn, self->step, CARRIERS);
    if (symbol == SYMBOLS - 1)
        estimate(self);
}

static void equalize(const cm_link_coherent *self, int a, size_t symbol, cm_complex *cells,
                     float *weights)
{
    const antenna *own = &self->antennas[a];
    cm_link_symbol response;
    float trust[CARRIERS];
    cm_link_channel_at(&own->maps[0], symbol, response);
    for (int c = 1; self->head->service.layout.antennas == 2 && c < CARRIERS; c += 2)
        response[c] = cm_link_channel_of(&own->maps[1], symbol, c);
    if (own->gains[symbol] != 1)
        self->dsp.scale(response, response, &own->gains[symbol], CARRIERS);
    const float usual = 1 / own->noises[symbol];
    for (int c = 0; c < CARRIERS; c++)
        trust[c] = self->head->trust[a][c] * usual;
    self->dsp.equalize(cells, weights, own->frame[symbol], response, trust, CARRIERS);
}

void cm_link_coherent_read(cm_link_coherent *self, size_t symbol, cm_complex *points,
                           float *weights)
{
    cm_link_symbol cells[ANTENNAS];
    float ratios[ANTENNAS][CARRIERS];
    equalize(self, 0, symbol, cells[0], ratios[0]);
    if (self->antenna_count == 2) {
        equalize(self, 1, symbol, cells[1], ratios[1]);
        for (int c = 0; c < CARRIERS; c++) {
            const float sum = ratios[0][c] + ratios[1][c];
            cells[0][c] =
                (cells[0][c] * ratios[0][c] + cells[1][c] * ratios[1][c]) * (1 / (sum + 1e-20f));
            ratios[0][c] = sum;
        }
    }
    cm_link_copy_data(&self->pilots, symbol, false, sizeof *points, cells[0], points);
    cm_link_copy_data(&self->pilots, symbol, false, sizeof *weights, ratios[0], weights);
}
