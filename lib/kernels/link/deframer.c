// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Turns a frame's carriers into its payload's points, with their weights. head_reader.c reads the
 * head, whose service data says which of two kinds the frame is. In both, each cell was sent turned
 * by a known pseudo-random phase, the "turns", which are taken off here.
 *
 * A differential frame has its data in each carrier's change from the symbol before. For the
 * carriers Y of each receive antenna,
 *
 *     point = sum over the antennas of Y[s] conj(Y[s - 1]) exp(-j drift) w,
 *
 * where w weighs against noise and interference. The channel's phase cancels, and its power stays
 * in the point's length, which so serves as the weight. Each symbol comes out at once.
 *
 * A frame with pilots goes to coherent.c, and comes out when it is complete.
 */
#include "link/deframer.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/products.h"
#include "core/vector.h"
#include "link/coherent.h"
#include "link/pilots.h"
#include "link/profiles.h"

#include <stdlib.h>
#include <string.h>

enum {
    CARRIERS = CM_LINK_CARRIERS,
    ANTENNAS = CM_LINK_MAX_ANTENNAS,
    MEAN_FRAMES = 10, // the memory of the status's running means
};

struct cm_link_deframer {
    cm_vector_dsp dsp;
    int antennas;
    cm_link_head_reader *reader;
    cm_link_coherent *coherent;
    cm_link_deframer_status status;
    bool following; // the frame's head has been read
    cm_link_shape shape;
    size_t written, read;    // payload symbols
    unsigned doppler_frames; // in the running mean
    double squared_doppler;
    cm_link_own_profile own;
    cm_link_head head;
    _Alignas(64) cm_link_patterns patterns;
    cm_link_symbol head_symbols[ANTENNAS][CM_LINK_HEAD_SYMBOLS];
    cm_link_symbol corrections[ANTENNAS]; // undo the drift, and weight the carriers
    cm_link_symbol references[ANTENNAS];  // conj(a differential symbol) * corrections
    cm_link_symbol cells;                 // of the symbol to be read next
    float weights[CARRIERS];
    cm_link_pilots pilots;
    cm_link_symbol plotted;
};

cm_status cm_link_deframer_create(int antennas, cm_link_deframer **deframer, cm_error *error)
{
    if (antennas < 1 || antennas > ANTENNAS)
        return CM_REFUSE(error, "antennas", "antennas must be 1 or 2");
    cm_link_deframer *self = cm_alloc(1, sizeof *self);
    if (!self || !(self->reader = cm_link_head_reader_create(antennas)) ||
        !(self->coherent = cm_link_coherent_create(antennas))) {
        cm_link_deframer_destroy(self);
        return cm_out_of_memory(error);
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    cm_link_pilots_init(&self->pilots);
    cm_link_patterns_init(&self->patterns);
    self->antennas = antennas;
    self->status.channel = self->head.channel[0];
    self->status.points = self->plotted;
    self->status.doppler_carriers = NAN;
    *deframer = self;
    return CM_OK;
}

void cm_link_deframer_destroy(cm_link_deframer *self)
{
    if (!self)
        return;
    cm_link_head_reader_destroy(self->reader);
    cm_link_coherent_destroy(self->coherent);
    free(self);
}

cm_status cm_link_deframer_set_profile(cm_link_deframer *self, const char *name, cm_error *error)
{
    cm_link_layout layout = {0};
    const cm_status status = cm_link_layout_set_profile(&layout, 0, name, error);
    if (status == CM_OK)
        self->own = layout.own;
    return status;
}

/** The first antenna's weight is 1, and the second's follows from its noise. */
static float weight_of(const cm_link_head *head, int antenna, int carrier)
{
    const float trust = head->trust[antenna][carrier];
    // Squared, since both factors of a point hold the interference.
    return trust * trust * (head->noise[0] / head->noise[antenna]);
}

static void start_frame(cm_link_deframer *self)
{
    cm_link_deframer_status *status = &self->status;
    const cm_link_head *head = &self->head;
    const cm_status result =
        cm_link_read_head(self->reader, self->head_symbols, &self->own, &self->head);
    self->following = result == CM_OK;
    if (result == CM_EFORMAT && cm_link_lacks_own_profile(&head->service.layout))
        status->frames_other_code++;
    else if (result == CM_EFORMAT)
        status->frames_unsupported++;
    else if (result != CM_OK)
        status->frames_unreadable++;
    if (!self->following)
        return;
    status->frames_read++;
    const double share = 1.0 / (double)CM_MIN(status->frames_read, MEAN_FRAMES);
    const double ppm =
        1e6 * head->drift.slope * CM_LINK_FFT_SIZE / (2 * M_PI * CM_LINK_SYMBOL_SAMPLES);
    status->cn_db += share * (10 * log10(fmin(fmax(head->cn, 1e-2), 1e8)) - status->cn_db);
    status->clock_offset_ppm += share * (ppm - status->clock_offset_ppm);

    self->shape = cm_link_shape_of(&head->service.layout);
    if (!self->shape.differential) {
        cm_link_coherent_start(self->coherent, head);
        return;
    }
    for (int a = 0; a < self->antennas; a++) {
        cm_drift_correction(head->drift, self->corrections[a]);
        for (int c = 0; c < CARRIERS; c++)
            self->corrections[a][c] *= weight_of(head, a, c);
        cm_multiply_conjugate(self->references[a], self->corrections[a],
                              self->head_symbols[a][CM_LINK_HEAD_SYMBOLS - 1], CARRIERS);
    }
    for (int c = 0; c < CARRIERS; c++)
        self->weights[c] = 1;
}

static void note_doppler(cm_link_deframer *self)
{
    const double doppler = (double)cm_link_coherent_doppler(self->coherent) * CM_LINK_FFT_SIZE /
                           CM_LINK_SYMBOL_SAMPLES;
    self->doppler_frames = CM_MIN(self->doppler_frames + 1, MEAN_FRAMES);
    self->squared_doppler += (doppler * doppler - self->squared_doppler) / self->doppler_frames;
    self->status.doppler_carriers = sqrt(self->squared_doppler);
}

static void detect_differential(cm_link_deframer *self, const cm_complex *const *carriers,
                                const cm_complex *turns)
{
    self->dsp.differentiate(self->cells, carriers[0], self->references[0], self->corrections[0],
                            turns, CARRIERS);
    if (self->antennas == 1)
        return;
    cm_link_symbol others;
    self->dsp.differentiate(others, carriers[1], self->references[1], self->corrections[1], turns,
                            CARRIERS);
    for (int c = 0; c < CARRIERS; c++)
        self->cells[c] += others[c];
}

void cm_link_deframer_write(cm_link_deframer *self, int place, const cm_complex *const *carriers)
{
    if (place >= 0 && place < CM_LINK_HEAD_SYMBOLS) {
        self->following = false;
        self->written = self->read = 0;
        for (int a = 0; a < self->antennas; a++)
            memcpy(self->head_symbols[a][place], carriers[a], sizeof(cm_link_symbol));
        if (place == CM_LINK_HEAD_SYMBOLS - 1)
            start_frame(self);
        return;
    }
    if (!self->following || self->written == CM_LINK_PAYLOAD_SYMBOLS)
        return;
    const cm_complex *turns = cm_link_next_turns(&self->patterns, &self->head.turn_state);
    if (self->shape.differential)
        detect_differential(self, carriers, turns);
    else
        cm_link_coherent_write(self->coherent, self->written, carriers, turns);
    self->written++;
    if (!self->shape.differential && self->written == CM_LINK_PAYLOAD_SYMBOLS)
        note_doppler(self);
}

bool cm_link_deframer_has_output(const cm_link_deframer *self)
{
    return self->read < self->written &&
           (self->shape.differential || self->written == CM_LINK_PAYLOAD_SYMBOLS);
}

const cm_link_service *cm_link_deframer_peek(const cm_link_deframer *self)
{
    return !self->read && cm_link_deframer_has_output(self) ? &self->head.service : NULL;
}

static void copy_points(const cm_link_deframer *self, const cm_link_cells *cells, size_t size,
                        const void *from, void *to)
{
    if (cells->has_pilots)
        cm_link_copy_data(&self->pilots, cells->symbol, false, size, from, to);
    else
        memcpy(to, from, self->shape.symbol_points * size);
}

static void keep_for_plot(cm_link_deframer *self, const cm_link_cells *cells)
{
    self->status.point_count = self->shape.symbol_points;
    copy_points(self, cells, sizeof(cm_complex), cells->values, self->plotted);
    for (int c = 0; self->shape.differential && c < CARRIERS; c++) {
        float power = 1e-6f;
        for (int a = 0; a < self->antennas; a++)
            power += cm_power(self->head.channel[a][c]) * weight_of(&self->head, a, c);
        self->plotted[c] *= 1 / power;
    }
}

cm_link_cells cm_link_deframer_take(cm_link_deframer *self)
{
    cm_link_cells cells = {.values = self->cells, .weights = self->weights, .symbol = self->read++};
    if (!self->shape.differential) {
        cm_link_coherent_read(self->coherent, cells.symbol, self->cells, self->weights);
        cells.has_pilots = !self->head.block_coded;
    }
    if (cells.symbol == 0)
        keep_for_plot(self, &cells);
    return cells;
}

size_t cm_link_deframer_read(cm_link_deframer *self, cm_complex *points, float *weights)
{
    if (!cm_link_deframer_has_output(self))
        return 0;
    const cm_link_cells cells = cm_link_deframer_take(self);
    copy_points(self, &cells, sizeof *points, cells.values, points);
    if (weights)
        copy_points(self, &cells, sizeof *weights, cells.weights, weights);
    return self->shape.symbol_points;
}

const cm_link_deframer_status *cm_link_deframer_get_status(const cm_link_deframer *self)
{
    return &self->status;
}
