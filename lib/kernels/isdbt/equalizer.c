// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Turns a symbol's carriers into data cells, each with a weight: its ratio of signal to noise. A
 * carrier is Y = H x + noise, of the power N.
 *
 * In coherent segments, coherent_band.c estimates H and N from the pilots, for which symbols wait
 * here for 7 more. Then
 *
 *     cell = Y / H,   weight = |H|^2 / N.
 *
 * DQPSK segments have no scattered pilots. Their data is the turn from the symbol before, Y', in
 * which H cancels:
 *
 *     cell = Y conj(Y') / (|Y| |Y'|),   weight = |Y| |Y'| / (2 N),
 *
 * with 2 N because both symbols are noisy. There N comes from the TMCC carriers: they turn by 0 or
 * pi, so the imaginary part of Y conj(Y') is noise alone, and has the power |H|^2 N.
 */
#include <codedmod/isdbt_receiver.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/vector.h"
#include "isdbt/coherent_band.h"
#include "isdbt/mer.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_BANDS = 3,               // DQPSK can lie on both sides of a coherent centre segment
    KEPT = ISDBT_LOOK_AHEAD + 2, // with the symbol before, for DQPSK
    ROW = (CM_ISDBT_MAX_CARRIERS + 15) / 16 * 16, // fills whole cache lines
};

/** Of the carriers' power, -50 dB. It keeps the weights of a clean signal finite. */
static const float LEAST_NOISE = 1e-5f;

struct cm_isdbt_equalizer {
    cm_vector_dsp dsp;
    cm_isdbt_equalizer_status status;
    cm_isdbt_shape shape;
    int64_t written; // since the restart
    int64_t read;
    bool draining;
    float differential_noise;
    size_t band_count;
    cm_isdbt_coherent_band bands[MAX_BANDS];
    cm_isdbt_carrier_map map;
    cm_isdbt_mer mer;
    cm_isdbt_symbol symbols[KEPT];
    _Alignas(64) cm_complex carriers[KEPT][ROW];
    cm_complex response[ROW];
    float trust[ROW];
    cm_complex cells[ROW]; // on every carrier, before the data is picked out
    float weights[ROW];
    cm_complex plotted[CM_ISDBT_MAX_CELLS];
};

cm_status cm_isdbt_equalizer_create(cm_isdbt_equalizer **equalizer, cm_error *error)
{
    cm_isdbt_equalizer *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    for (int i = 0; i < MAX_BANDS; i++) {
        self->bands[i].estimator = cm_estimator_create();
        if (!self->bands[i].estimator) {
            cm_isdbt_equalizer_destroy(self);
            return cm_out_of_memory(error);
        }
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    self->status.channel = self->response;
    self->status.points = self->plotted;
    *equalizer = self;
    return CM_OK;
}

void cm_isdbt_equalizer_destroy(cm_isdbt_equalizer *self)
{
    for (int i = 0; self && i < MAX_BANDS; i++)
        cm_estimator_destroy(self->bands[i].estimator);
    free(self);
}

static size_t segment_count(const cm_isdbt_equalizer *self)
{
    return self->shape.cells / self->shape.segment_cells;
}

static void restart(cm_isdbt_equalizer *self, const cm_isdbt_symbol *symbol)
{
    self->shape = cm_isdbt_shape_of(&symbol->settings, symbol->oneseg);
    cm_isdbt_carrier_map_init(&self->map, &symbol->settings, symbol->oneseg);
    cm_isdbt_mer_reset(&self->mer, &symbol->settings, symbol->oneseg);
    memset(self->response, 0, sizeof self->response);
    memset(self->carriers[KEPT - 1], 0, sizeof *self->carriers);
    self->status.carriers = self->shape.layout.carriers;
    self->written = self->read = 0;
    self->draining = false;
    self->band_count = 0;

    const size_t width = self->map.segment_carriers;
    for (size_t first = 0, end; first < segment_count(self); first = end + 1) {
        end = first;
        while (end < segment_count(self) && !self->map.differential[end])
            end++;
        if (end > first)
            cm_isdbt_band_reset(&self->bands[self->band_count++], first * width,
                                (end - first) * width, symbol->index);
    }
}

bool cm_isdbt_equalizer_has_output(const cm_isdbt_equalizer *self)
{
    return self->written - self->read > (self->draining ? 0 : ISDBT_LOOK_AHEAD);
}

bool cm_isdbt_equalizer_write(cm_isdbt_equalizer *self, const cm_isdbt_symbol *symbol,
                              const cm_complex *carriers)
{
    self->draining |= symbol->restart || !self->written;
    if (cm_isdbt_equalizer_has_output(self))
        return false;
    if (self->draining)
        restart(self, symbol);
    self->symbols[self->written % KEPT] = *symbol;
    memcpy(self->carriers[self->written++ % KEPT], carriers,
           self->shape.layout.carriers * sizeof *carriers);
    for (size_t i = 0; i < self->band_count; i++)
        cm_isdbt_band_add(&self->bands[i], &self->map, carriers);
    return true;
}

void cm_isdbt_equalizer_finish(cm_isdbt_equalizer *self)
{
    self->draining = true;
}

/** What turns a TMCC carrier off its axis is noise. */
static void measure_differential_noise(cm_isdbt_equalizer *self, const cm_complex *now,
                                       const cm_complex *before)
{
    float error = 0, power = 0;
    for (size_t i = 0; i < self->map.tmcc.count; i++) {
        const size_t c = self->map.tmcc.carrier[i];
        const float across = cimagf(now[c] * conjf(before[c]));
        error += across * across;
        power += (cm_power(now[c]) + cm_power(before[c])) / 2;
    }
    if (error > 0 && power > 1e-15f)
        self->differential_noise =
            cm_follow_noise(self->differential_noise,
                            error / power + LEAST_NOISE * power / (float)self->map.tmcc.count);
}

static void detect_differential(cm_isdbt_equalizer *self, size_t first, size_t end,
                                const cm_complex *now, const cm_complex *before)
{
    const float trust = self->differential_noise ? 0.5f / self->differential_noise : 0;
    for (size_t c = first; c < end; c++) {
        const float power = sqrtf(cm_power(now[c]) * cm_power(before[c]));
        self->cells[c] = now[c] * conjf(before[c]) * (1 / (power + 1e-20f));
        self->weights[c] = power * trust;
    }
}

size_t cm_isdbt_equalizer_read(cm_isdbt_equalizer *self, cm_complex *cells, float *weights,
                               cm_isdbt_symbol *symbol)
{
    if (!cm_isdbt_equalizer_has_output(self))
        return 0;
    const int64_t number = self->read++;
    const cm_complex *now = self->carriers[number % KEPT],
                     *before = self->carriers[(number + KEPT - 1) % KEPT];
    *symbol = self->symbols[number % KEPT];
    const double centre = symbol->echo_centre_samples / (double)self->shape.layout.fft_size;
    for (size_t i = 0; i < self->band_count; i++)
        cm_isdbt_band_estimate(&self->bands[i], number, centre, self->response, self->trust);
    if (memchr(self->map.differential, true, sizeof self->map.differential))
        measure_differential_noise(self, now, before);

    const size_t width = self->map.segment_carriers;
    for (size_t place = 0, c = 0; place < segment_count(self); place++, c += width) {
        if (self->map.differential[place])
            detect_differential(self, c, c + width, now, before);
        else
            self->dsp.equalize(self->cells + c, self->weights + c, now + c, self->response + c,
                               self->trust + c, width);
    }
    const uint16_t *data = self->map.data[symbol->index % ISDBT_PILOT_PHASES];
#pragma GCC unroll 4
    for (size_t i = 0, count = self->shape.cells; i < count; i++) {
        const size_t c = data[i];
        memcpy(cells + i, self->cells + c, sizeof *cells);
        weights[i] = self->weights[c];
    }
    if (number % ISDBT_MER_PERIOD == ISDBT_LOOK_AHEAD)
        cm_isdbt_mer_update(&self->mer, cells, self->status.mer_db);
    if (symbol->index == CM_ISDBT_FRAME_SYMBOLS / 2) {
        memcpy(self->plotted, cells, self->shape.cells * sizeof *cells);
        self->status.point_count = self->shape.cells;
        self->status.frames_plotted++;
    }
    return self->shape.cells;
}

const cm_isdbt_equalizer_status *cm_isdbt_equalizer_get_status(const cm_isdbt_equalizer *self)
{
    return &self->status;
}
