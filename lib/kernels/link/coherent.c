// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Equalises the payload of a frame that has pilots.
 *
 * A cell is y = x H(s, c) exp(j s (phase + slope bin)) + noise, for symbol s and carrier c. The
 * transmitter has also turned each cell by a known pattern, the `turns` of _write().
 *
 * 1. _write() takes out that pattern, and the leakage between carriers if it matters, and keeps the
 *    frame. From then on only its pilots are worked on.
 * 2. After the last symbol, link/motion.c finds the drift and the pace of the fading, and
 *    link/channel_map.c finds H from each sender, or transmit antenna.
 * 3. Each symbol's pilots are compared with H. That gives the noise, and shows the symbols that
 *    need a gain or a noise of their own.
 * 4. _read() takes out the drift, H and that gain. A cell's weight is |H|^2 over the noise, and two
 *    receive antennas are added by their weights, which is maximal-ratio combining. A frame in
 *    Alamouti's block code goes to link/alamouti.c instead.
 */
#include "link/coherent.h"

#include "core/maths.h"
#include "core/memory.h"
#include "core/products.h"
#include "core/vector.h"
#include "link/alamouti.h"
#include "link/channel_map.h"
#include "ofdm/leakage.h"

#include <stdlib.h>
#include <string.h>

enum {
    CARRIERS = CM_LINK_CARRIERS,
    SYMBOLS = CM_LINK_PAYLOAD_SYMBOLS,
    ANTENNAS = CM_LINK_MAX_ANTENNAS,
    FLOOR_PASSES = 2, // of the trimmed mean, which leaves out the symbols that met a pulse
};

/**
 * A symbol's own pilots give its noise, but from 36 values, so that scatters by 17%. Only
 * beyond 3.5 deviations has the symbol really met something; below that, the frame's mean is
 * better.
 */
static const float NOISY_SYMBOL_RATIO = 1.6f;

/** The power of a symbol's own change of gain, over its variance. Noise passes it once in 150. */
static const float GAIN_STANDS_OUT = 5;

/**
 * Leakage between carriers is cancelled above a C/N of 20, or 13 dB, if e^2 C/N is above 0.01 for
 * the worst offset e. That leaks (pi e)^2 / 3 of the signal, which is then 3% of the noise.
 */
static const double LEAKAGE_LEAST_CN = 20, LEAKAGE_LEAST_SHARE = 0.01;

/** Of the pilots' energy, -50 dB. The noise is a difference, of which less is only rounding. */
static const float LEAST_NOISE = 1e-5f;

typedef struct antenna {
    _Alignas(64) cm_link_symbol frame[SYMBOLS];
    cm_link_channel_map maps[ANTENNAS];
    cm_complex gains[SYMBOLS]; // of each symbol's own pilots, against the map
    float noises[SYMBOLS];
} antenna;

struct cm_link_coherent {
    cm_vector_dsp dsp;
    cm_link_mapper *mapper;
    cm_link_motion_meter meter;
    const cm_link_head *head;
    int antenna_count, senders;
    bool leaks;
    cm_link_pilots pilots;
    cm_link_pilot_values received[ANTENNAS];
    float offsets[CARRIERS];                  // from its place, in carrier spacings
    _Alignas(64) cm_link_symbol step;         // undoes a symbol's drift
    cm_link_symbol turns[ANTENNAS][ANTENNAS]; // and that of all so far, for each map
    cm_alamouti_input pairs[ANTENNAS];
    antenna antennas[];
};

cm_link_coherent *cm_link_coherent_create(int antennas)
{
    cm_link_coherent *self = cm_alloc(1, sizeof *self + (size_t)antennas * sizeof(antenna));
    if (!self || !(self->mapper = cm_link_mapper_create())) {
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
        cm_link_mapper_destroy(self->mapper);
    free(self);
}

void cm_link_coherent_start(cm_link_coherent *self, const cm_link_head *head)
{
    self->head = head;
    self->senders = (int)head->service.layout.antennas;
    const double per_radian = CM_LINK_FFT_SIZE / (2 * M_PI * CM_LINK_SYMBOL_SAMPLES);
    for (int c = 0; c < CARRIERS; c++)
        self->offsets[c] =
            (float)((head->drift.phase + head->drift.slope * cm_link_bin(c)) * per_radian);
    const double worst = fmaxf(fabsf(self->offsets[0]), fabsf(self->offsets[CARRIERS - 1]));
    self->leaks = head->cn > LEAKAGE_LEAST_CN && worst * worst * head->cn > LEAKAGE_LEAST_SHARE;
}

static int pilot_carrier(const cm_link_coherent *self, size_t symbol, int i)
{
    return cm_link_pilot_carrier(cm_link_pilot_column(&self->pilots, symbol, i));
}

/**
 * A symbol whose pilots stand clearly apart from the map has met phase noise, a gain step or a gap,
 * and gets a gain and a noise of its own.
 */
static void compare_pilots(cm_link_coherent *self, int a)
{
    antenna *own = &self->antennas[a];
    const float *trust = self->head->trust[a];
    float powers[SYMBOLS];
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
        const cm_link_map_place places[ANTENNAS] = {
            cm_link_place_in(&own->maps[0], symbol),
            cm_link_place_in(&own->maps[self->senders - 1], symbol)};
        cm_complex product = 0;
        float power = 1e-20f, energy = 0;
        for (int i = 0; i < LINK_PILOTS; i++) {
            const int c = pilot_carrier(self, symbol, i);
            const cm_complex pilot = self->received[a][symbol][i];
            const cm_complex expected =
                cm_link_response_at(places[self->pilots.antennas[symbol][i]], c);
            product += pilot * conjf(expected) * trust[c];
            power += cm_power(expected) * trust[c];
            energy += cm_power(pilot) * trust[c];
        }
        // The least-squares gain, and what it leaves.
        own->gains[symbol] = product / power;
        own->noises[symbol] =
            CM_MAX(energy - cm_power(product) / power, LEAST_NOISE * energy) / (LINK_PILOTS - 1);
        powers[symbol] = power;
    }
    const float usual = cm_noise_floor(own->noises, SYMBOLS, FLOOR_PASSES) + 1e-20f;
    for (size_t symbol = 0; symbol < SYMBOLS; symbol++) {
        if (!(own->noises[symbol] > NOISY_SYMBOL_RATIO * usual))
            own->noises[symbol] = usual;
        if (cm_power(own->gains[symbol] - 1) * powers[symbol] < GAIN_STANDS_OUT * usual)
            own->gains[symbol] = 1;
    }
}

static void estimate(cm_link_coherent *self)
{
    const cm_link_motion motion = cm_link_measure_motion(&self->meter, &self->pilots, self->head,
                                                         self->antenna_count, self->received);
    cm_drift_correction(motion.drift, self->step);
    for (int a = 0; a < self->antenna_count; a++) {
        for (int sender = 0; sender < self->senders; sender++) {
            for (int c = 0; c < CARRIERS; c++)
                self->turns[a][sender][c] = 1;
            const cm_link_sounding sounding = {.pilots = &self->pilots,
                                               .received = self->received[a],
                                               .sender =
                                                   self->senders == 1 ? LINK_ONLY_SENDER : sender,
                                               .head_response = self->head->channel[a],
                                               .noise = self->head->noise[a],
                                               .noise_ratio = motion.noise_ratio};
            cm_link_map_channel(self->mapper, &sounding, &motion, &self->antennas[a].maps[sender]);
        }
        compare_pilots(self, a);
    }
}

void cm_link_coherent_write(cm_link_coherent *self, size_t symbol,
                            const cm_complex *const *carriers, const cm_complex *turns)
{
    for (int a = 0; a < self->antenna_count; a++) {
        cm_complex *kept = self->antennas[a].frame[symbol];
        cm_prefetch(kept + CARRIERS, sizeof(cm_link_symbol)); // a frame outgrows the caches
        if (self->leaks)
            cm_cancel_leakage(&self->dsp, kept, carriers[a], self->offsets, CARRIERS);
        cm_multiply_conjugate(kept, self->leaks ? kept : carriers[a], turns, CARRIERS);
        for (int i = 0; i < LINK_PILOTS; i++)
            self->received[a][symbol][i] = kept[pilot_carrier(self, symbol, i)];
    }
    if (symbol == SYMBOLS - 1)
        estimate(self);
}

float cm_link_coherent_doppler(const cm_link_coherent *self)
{
    // That of the strongest path between two antennas, since another may be dead.
    float doppler = 0, strongest = 0;
    for (int a = 0; a < self->antenna_count; a++) {
        for (int sender = 0; sender < self->senders; sender++) {
            const cm_link_channel_map *map = &self->antennas[a].maps[sender];
            float power = 0;
            for (int c = 0; c < CARRIERS; c += DRIFT_BAND_CARRIERS)
                power += cm_power(map->anchors[0][c]) / self->head->noise[a];
            if (power > strongest) {
                strongest = power;
                doppler = map->doppler;
            }
        }
    }
    return doppler;
}

/** That of the points of a block code, which have half the power of its pilots. */
static void find_response(const cm_link_coherent *self, int a, int sender, size_t symbol,
                          cm_complex *restrict response)
{
    const antenna *own = &self->antennas[a];
    const cm_link_map_place place = cm_link_place_in(&own->maps[sender], symbol);
    for (int c = 0; c < CARRIERS; c++)
        response[c] = cm_link_response_at(place, c);
    cm_scale(response, response, own->gains[symbol] * (float)M_SQRT1_2, CARRIERS);
}

static void find_precisions(const cm_link_coherent *self, int a, size_t symbol,
                            float *restrict precisions)
{
    const float usual = 1 / self->antennas[a].noises[symbol];
    for (int c = 0; c < CARRIERS; c++)
        precisions[c] = self->head->trust[a][c] * usual;
}

/** From one sender. It moves `turns` on to the next symbol. */
static void equalize(const cm_link_coherent *self, int a, int sender, size_t symbol,
                     cm_complex *turns, cm_complex *cells, float *weights)
{
    const antenna *own = &self->antennas[a];
    const cm_link_map_place place = cm_link_place_in(&own->maps[sender], symbol);
    const cm_complex gain = own->gains[symbol];
    const cm_moving_response response = {.before = place.before,
                                         .after = place.after,
                                         .share = place.share,
                                         .turns = turns,
                                         .steps = self->step,
                                         .trust = self->head->trust[a],
                                         .precision = cm_power(gain) / own->noises[symbol]};
    self->dsp.equalize_moving(cells, weights, own->frame[symbol], &response, CARRIERS);
    cm_prefetch(own->frame[symbol] + CARRIERS, sizeof(cm_link_symbol));
    if (gain != 1)
        cm_scale(cells, cells, conjf(gain) / (cm_power(gain) + 1e-20f), CARRIERS);
}

static void read_antenna(cm_link_coherent *self, int a, size_t symbol, cm_complex *cells,
                         float *weights)
{
    equalize(self, a, 0, symbol, self->turns[a][0], cells, weights);
    if (self->senders == 1)
        return;
    // In the on-air versions up to 3, the second sender has the odd carriers.
    cm_link_symbol others;
    float other_weights[CARRIERS];
    equalize(self, a, 1, symbol, self->turns[a][1], others, other_weights);
    for (int c = 1; c < CARRIERS; c += 2) {
        cells[c] = others[c];
        weights[c] = other_weights[c];
    }
}

static void read_carriers(cm_link_coherent *self, size_t symbol, cm_complex *cells, float *weights)
{
    read_antenna(self, 0, symbol, cells, weights);
    if (self->antenna_count == 1)
        return;
    cm_link_symbol others;
    float other_weights[CARRIERS];
    read_antenna(self, 1, symbol, others, other_weights);
    for (int c = 0; c < CARRIERS; c++) {
        const float sum = weights[c] + other_weights[c];
        cells[c] = (cells[c] * weights[c] + others[c] * other_weights[c]) * (1 / (sum + 1e-20f));
        weights[c] = sum;
    }
}

static void read_pairs(cm_link_coherent *self, size_t symbol, cm_complex *points, float *weights)
{
    cm_link_symbol values;
    float precisions[CARRIERS];
    for (int a = 0; a < self->antenna_count; a++) {
        cm_alamouti_input *input = &self->pairs[a];
        cm_multiply(values, self->antennas[a].frame[symbol], self->turns[a][0], CARRIERS);
        cm_multiply(self->turns[a][0], self->turns[a][0], self->step, CARRIERS);
        cm_link_copy_data(&self->pilots, symbol, false, sizeof *values, values, input->cells);
        for (int sender = 0; sender < 2; sender++) {
            find_response(self, a, sender, symbol, values);
            cm_link_copy_data(&self->pilots, symbol, false, sizeof *values, values,
                              input->responses[sender]);
        }
        find_precisions(self, a, symbol, precisions);
        cm_link_copy_data(&self->pilots, symbol, false, sizeof *precisions, precisions,
                          input->precisions);
    }
    cm_alamouti_decode(self->pairs, self->antenna_count, points, weights);
}

void cm_link_coherent_read(cm_link_coherent *self, size_t symbol, cm_complex *points,
                           float *weights)
{
    if (self->head->block_coded)
        read_pairs(self, symbol, points, weights);
    else
        read_carriers(self, symbol, points, weights);
}
