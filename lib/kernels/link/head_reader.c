// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Reads a frame's head: a silence, two fixed symbols, and two that carry the service data. With its
 * known pattern taken off, symbol s shows on each carrier
 *
 *     seen[s] = H exp(j s (phase + slope bin)) + noise,
 *
 * times the service point in the last two. H is the channel, and the turn is the drift of carrier
 * and clock.
 *
 * 1. The silence gives the noise. A carrier that is loud in it holds interference, and its trust
 *    falls from 1 to the noise over that power.
 * 2. The turn between the fixed symbols gives a rough drift, by drift.c, which is taken out.
 * 3. Their sum, cleaned of noise by ofdm/echoes.c, is the reference against which the service
 *    points are detected. If those do not decode, the channel may be moving, and the reference is
 *    extrapolated instead.
 * 4. With the service data known, all four symbols show H. They refine the drift, their mean is the
 *    channel, and their scatter gives the C/N.
 */
#include "link/head_reader.h"

#include "core/maths.h"
#include "core/memory.h"
#include "core/products.h"
#include "link/service.h"
#include "ofdm/echoes.h"

#include <stdlib.h>
#include <string.h>

enum {
    CARRIERS = CM_LINK_CARRIERS,
    KNOWN_SYMBOLS = CM_LINK_HEAD_SYMBOLS - LINK_CONTROL,
    FIRST_SERVICE = LINK_SERVICE - LINK_CONTROL,
};

/** Of the way along a line. Fading bends away from it, so the whole way would overshoot. */
static const float EXTRAPOLATION = 0.85f;

/** Added to the noise, against carriers of power 1. Interference below -26 dB does no harm here. */
static const float LEAST_NOISE = 0.0025f;

/** In noise powers. Noise alone passes this on one carrier in e^8 = 3000. */
static const float INTERFERED = 8;

struct cm_link_head_reader {
    int antennas;
    cm_link_service_codec *service_codec;
    cm_echoes *echoes;
    _Alignas(64) cm_link_patterns patterns;
    cm_link_symbol seen[CM_LINK_MAX_ANTENNAS]
                       [KNOWN_SYMBOLS]; // the channel, as each symbol after the silence shows it
    cm_link_symbol service_points[LINK_SERVICE_SYMBOLS];
    cm_link_symbol scratch;
};

cm_link_head_reader *cm_link_head_reader_create(int antennas)
{
    cm_link_head_reader *self = cm_alloc(1, sizeof *self);
    if (!self || !(self->service_codec = cm_link_service_codec_create()) ||
        !(self->echoes = cm_echoes_create(&LINK_LAYOUT))) {
        cm_link_head_reader_destroy(self);
        return NULL;
    }
    cm_link_patterns_init(&self->patterns);
    self->antennas = antennas;
    return self;
}

void cm_link_head_reader_destroy(cm_link_head_reader *self)
{
    if (!self)
        return;
    cm_link_service_codec_destroy(self->service_codec);
    cm_echoes_destroy(self->echoes);
    free(self);
}

/** Of the trimmed mean: the first leaves out strong interference, and the second weaker. */
enum { FLOOR_PASSES = 2 };

/** Carriers that are loud during the silence hold interference, and are weighted down by its power.
 */
static float measure_trust(const cm_complex *silence, float *trust)
{
    for (int c = 0; c < CARRIERS; c++)
        trust[c] = cm_power(silence[c]);
    const float noise = cm_noise_floor(trust, CARRIERS, FLOOR_PASSES) + LEAST_NOISE;
    for (int c = 0; c < CARRIERS; c++)
        trust[c] = trust[c] > INTERFERED * noise ? noise / trust[c] : 1;
    return noise;
}

/** Compares the sum of `span` symbols with that of the `span` before, and removes the drift from
 * all. */
static cm_drift remove_drift(cm_link_head_reader *self, const cm_link_head *head, int span)
{
    cm_complex bands[DRIFT_BANDS] = {0};
    for (int a = 0; a < self->antennas; a++) {
        cm_link_symbol *seen = self->seen[a];
        for (int c = 0; c < CARRIERS; c++)
            self->scratch[c] = (seen[span][c] + seen[2 * span - 1][c]) *
                               conjf(seen[0][c] + seen[span - 1][c]) *
                               (head->trust[a][c] * head->trust[a][c] / head->noise[a]);
        for (int c = 0; c < DRIFT_BAND_CARRIERS; c++)
            for (int b = 0; b < DRIFT_BANDS; b++)
                bands[b] += self->scratch[b * DRIFT_BAND_CARRIERS + c];
    }
    const cm_drift drift = cm_drift_fit(bands, span);
    cm_drift_correction(drift, self->scratch);
    // Symbol s gets the correction s times.
    for (int a = 0; a < self->antennas; a++)
        for (int first = 1; first < KNOWN_SYMBOLS; first++)
            for (int s = first; s < KNOWN_SYMBOLS; s++)
                cm_multiply(self->seen[a][s], self->seen[a][s], self->scratch, CARRIERS);
    return drift;
}

/**
 * Adds one antenna's view of the service points. Each is held against the two fixed symbols, which
 * is some 4 dB better than differential detection. A `moving` channel is extrapolated from them.
 */
static void detect_service(cm_link_head_reader *self, const cm_link_head *head, int a, bool moving)
{
    const cm_link_symbol *seen = self->seen[a];
    cm_complex *reference = self->scratch;
    for (int s = 0; s < LINK_SERVICE_SYMBOLS; s++) {
        // This symbol comes 1.5 + s after the middle of the fixed ones.
        const float lead = moving ? 2 * EXTRAPOLATION * (1.5f + (float)s) : 0;
        if (s == 0 || moving) {
            for (int c = 0; c < CARRIERS; c++)
                reference[c] =
                    ((1 - lead) * seen[0][c] + (1 + lead) * seen[1][c]) * head->trust[a][c];
            cm_echoes_measure(self->echoes, reference);
            cm_echoes_denoise(self->echoes, reference);
        }
        for (int c = 0; c < CARRIERS; c++)
            self->service_points[s][c] += seen[FIRST_SERVICE + s][c] * conjf(reference[c]) *
                                          (head->trust[a][c] / head->noise[a]);
    }
}

static cm_status decode_service(cm_link_head_reader *self, const cm_link_own_profile *own,
                                cm_link_head *head, bool moving)
{
    memset(self->service_points, 0, sizeof self->service_points);
    for (int a = 0; a < self->antennas; a++)
        detect_service(self, head, a, moving);
    return cm_link_service_decode(self->service_codec, self->service_points, own, &head->service,
                                  &head->block_coded, &head->turn_state);
}

static cm_status read_service(cm_link_head_reader *self, const cm_link_own_profile *own,
                              cm_link_head *head)
{
    cm_status status = decode_service(self, own, head, false);
    if (status == CM_EDECODE)
        status = decode_service(self, own, head, true);
    for (int a = 0; a < self->antennas; a++)
        for (int s = 0; s < LINK_SERVICE_SYMBOLS; s++)
            cm_multiply_conjugate(self->seen[a][FIRST_SERVICE + s],
                                  self->seen[a][FIRST_SERVICE + s], self->service_points[s],
                                  CARRIERS);
    return status;
}

/**
 * Returns the ratio of carrier to noise. The noise is what a line through the four symbols leaves,
 * so that motion does not count as noise: their parts along (1, -1, -1, 1) and (1, -3, 3, -1).
 */
static double measure_channel(cm_link_symbol *seen, cm_complex *channel)
{
    float signal[CARRIERS], scatter[CARRIERS];
    for (int c = 0; c < CARRIERS; c++) {
        const cm_complex outer = seen[0][c] + seen[3][c], inner = seen[1][c] + seen[2][c];
        const cm_complex wiggle = seen[0][c] - seen[3][c] - 3 * (seen[1][c] - seen[2][c]);
        channel[c] = (outer + inner) * (1.f / KNOWN_SYMBOLS);
        signal[c] = cm_power(channel[c]);
        scatter[c] = (cm_power(outer - inner) * (1.f / 4) + cm_power(wiggle) * (1.f / 20)) / 2;
    }
    return fmax(cm_mean(signal, CARRIERS) / cm_mean(scatter, CARRIERS) - 1.0 / KNOWN_SYMBOLS, 0);
}

cm_status cm_link_read_head(cm_link_head_reader *self,
                            cm_link_symbol (*symbols)[CM_LINK_HEAD_SYMBOLS],
                            const cm_link_own_profile *own, cm_link_head *head)
{
    for (int a = 0; a < self->antennas; a++) {
        head->noise[a] = measure_trust(symbols[a][LINK_SILENCE], head->trust[a]);
        for (int s = LINK_CONTROL; s < CM_LINK_HEAD_SYMBOLS; s++)
            cm_multiply_conjugate(self->seen[a][s - LINK_CONTROL], symbols[a][s],
                                  self->patterns.head[s], CARRIERS);
    }
    const cm_drift rough = remove_drift(self, head, 1);
    const cm_status status = read_service(self, own, head);
    if (status != CM_OK)
        return status;
    // With the service data known, all four symbols show the drift: over twice the time, less
    // noisily.
    const cm_drift rest = remove_drift(self, head, 2);
    head->drift = (cm_drift){.phase = rough.phase + rest.phase, .slope = rough.slope + rest.slope};
    head->cn = 0;
    for (int a = 0; a < self->antennas; a++)
        head->cn += measure_channel(self->seen[a], head->channel[a]);
    return CM_OK;
}
