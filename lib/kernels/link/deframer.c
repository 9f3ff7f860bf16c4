// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/differential.h>
#include <codedmod/link.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "core/vector.h"
#include "link/service.h"
#include "ofdm/echoes.h"

#include <stdlib.h>

enum { CARRIERS = CM_LINK_CARRIERS, KNOWN_SYMBOLS = CM_LINK_HEAD_SYMBOLS - LINK_CONTROL };

/** From symbol to symbol, bin b turns by phase + slope * b: a carrier offset and a clock offset. */
typedef struct drift {
    double phase;
    double slope;
} drift;

struct cm_link_deframer {
    cm_vector_dsp dsp;
    cm_link_service_codec *service_codec;
    cm_differential *differential;
    cm_echoes *echoes;
    uint32_t turn_state;
    cm_link_deframer_status status;
    _Alignas(64) cm_link_patterns patterns;
    cm_link_symbol seen[KNOWN_SYMBOLS]; // the channel, as each symbol after the silence shows it
    cm_link_symbol service_points[LINK_SERVICE_SYMBOLS];
    cm_link_symbol channel;
    cm_link_symbol correction; // undoes the drift, and mutes interference
    cm_link_symbol scratch;
    float trust[CARRIERS];
};

cm_status cm_link_deframer_create(cm_link_deframer **deframer, cm_error *error)
{
    cm_link_deframer *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->service_codec = cm_link_service_codec_create();
    self->echoes = cm_echoes_create(&LINK_LAYOUT);
    if (!self->service_codec || !self->echoes ||
        cm_differential_create(CARRIERS, &self->differential, NULL) != CM_OK) {
        cm_link_deframer_destroy(self);
        return cm_out_of_memory(error);
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    cm_link_patterns_init(&self->patterns);
    self->status.channel = self->channel;
    *deframer = self;
    return CM_OK;
}

void cm_link_deframer_destroy(cm_link_deframer *self)
{
    if (!self)
        return;
    cm_link_service_codec_destroy(self->service_codec);
    cm_differential_destroy(self->differential);
    cm_echoes_destroy(self->echoes);
    free(self);
}

/** Carriers that are loud during the silence hold interference, and are weighted down by its power.
 */
static void measure_trust(cm_link_deframer *self, const cm_complex *silence)
{
    float limit = INFINITY;
    for (int pass = 0; pass < 3; pass++) {
        float sum = 0;
        for (int c = 0; c < CARRIERS; c++)
            sum += CM_MIN(cm_power(silence[c]), limit / 2);
        limit = 8 * sum / CARRIERS + 0.02f; // below that, even the weakest noise does no harm
    }
    for (int c = 0; c < CARRIERS; c++) {
        const float power = cm_power(silence[c]);
        self->trust[c] = power > limit ? limit / (8 * power) : 1;
    }
}

/** The line through the phases of later * conj(earlier), fitted to the sums over narrow bands. */
static drift fit_drift(cm_link_deframer *self, const cm_complex *later, const cm_complex *earlier)
{
    enum { BANDS = 12, WIDTH = CARRIERS / BANDS };
    cm_complex band[BANDS] = {0}, total = 0;
    self->dsp.multiply_conjugate(self->scratch, later, earlier, CARRIERS);
    for (int b = 0; b < BANDS; b++) {
        for (int c = b * WIDTH; c < (b + 1) * WIDTH; c++)
            band[b] += self->scratch[c] * (self->trust[c] * self->trust[c]);
        total += band[b];
    }
    double w = 0, wx = 0, wxx = 0, wy = 0, wxy = 0;
    for (int b = 0; b < BANDS; b++) {
        const double weight = cabsf(band[b]), x = cm_link_bin(b * WIDTH + WIDTH / 2);
        const double y = cargf(band[b] * conjf(total));
        w += weight;
        wx += weight * x;
        wxx += weight * x * x;
        wy += weight * y;
        wxy += weight * x * y;
    }
    const double spread = w * wxx - wx * wx;
    if (!(spread > 0))
        return (drift){0, 0};
    const double slope = (w * wxy - wx * wy) / spread;
    return (drift){cargf(total) + (wy - slope * wx) / w, slope};
}

/** The factors that undo `symbols` times the drift. */
static void make_correction(cm_complex *factors, drift by, double symbols)
{
    for (int first = 0; first < CARRIERS; first += CARRIERS / 2)
        cm_phase_ramp(factors + first, CARRIERS / 2, 1,
                      -symbols * (by.phase + by.slope * cm_link_bin(first)), -symbols * by.slope);
}

static void remove_drift(cm_link_deframer *self, drift by)
{
    make_correction(self->scratch, by, 1);
    for (int first = 1; first < KNOWN_SYMBOLS; first++)
        for (int s = first; s < KNOWN_SYMBOLS; s++)
            self->dsp.multiply(self->seen[s], self->seen[s], self->scratch, CARRIERS);
}

/** Coherent detection against the two fixed symbols: some 4 dB better than differential here. */
static cm_status read_service(cm_link_deframer *self, cm_link_service *service)
{
    cm_complex *reference = self->scratch;
    cm_link_symbol *seen = self->seen + (LINK_SERVICE - LINK_CONTROL);
    for (int c = 0; c < CARRIERS; c++)
        reference[c] = (self->seen[0][c] + self->seen[1][c]) * self->trust[c];
    cm_echoes_measure(self->echoes, reference);
    cm_echoes_denoise(self->echoes, reference);
    for (int c = 0; c < CARRIERS; c++)
        reference[c] *= self->trust[c];
    for (int s = 0; s < LINK_SERVICE_SYMBOLS; s++)
        self->dsp.multiply_conjugate(self->service_points[s], seen[s], reference, CARRIERS);

    const cm_status status = cm_link_service_decode(self->service_codec, self->service_points,
                                                    service, &self->turn_state);
    for (int s = 0; s < LINK_SERVICE_SYMBOLS; s++)
        self->dsp.multiply_conjugate(seen[s], seen[s], self->service_points[s], CARRIERS);
    return status;
}

/** With the service data known, all four symbols show the drift: over twice the time, less noisily.
 */
static drift fit_remaining_drift(cm_link_deframer *self)
{
    cm_complex *earlier = self->channel, *later = self->correction;
    for (int c = 0; c < CARRIERS; c++) {
        earlier[c] = self->seen[0][c] + self->seen[1][c];
        later[c] = self->seen[2][c] + self->seen[3][c];
    }
    const drift twice = fit_drift(self, later, earlier);
    return (drift){twice.phase / 2, twice.slope / 2};
}

static void measure_quality(cm_link_deframer *self, drift total)
{
    float signal = 0, noise = 0;
    for (int c = 0; c < CARRIERS; c++) {
        cm_complex mean = 0;
        for (int s = 0; s < KNOWN_SYMBOLS; s++)
            mean += self->seen[s][c] / KNOWN_SYMBOLS;
        float scatter = 0;
        for (int s = 0; s < KNOWN_SYMBOLS; s++)
            scatter += cm_power(self->seen[s][c] - mean);
        self->channel[c] = mean;
        signal += cm_power(mean);
        noise += scatter / (KNOWN_SYMBOLS - 1);
    }
    const double ratio = fmin(fmax(signal / noise - 1.0 / KNOWN_SYMBOLS, 1e-2), 1e8);
    const double ppm = 1e6 * total.slope * CM_LINK_FFT_SIZE / (2 * M_PI * CM_LINK_SYMBOL_SAMPLES);

    cm_link_deframer_status *status = &self->status;
    status->frames_read++;
    const double share = 1.0 / (double)CM_MIN(status->frames_read, 10);
    status->cn_db += share * (10 * log10(ratio) - status->cn_db);
    status->clock_offset_ppm += share * (ppm - status->clock_offset_ppm);
}

cm_status cm_link_deframer_head(cm_link_deframer *self, const cm_complex *carriers,
                                cm_link_service *service)
{
    const cm_link_symbol *head = (const cm_link_symbol *)carriers;
    measure_trust(self, head[LINK_SILENCE]);
    for (int s = LINK_CONTROL; s < CM_LINK_HEAD_SYMBOLS; s++)
        self->dsp.multiply_conjugate(self->seen[s - LINK_CONTROL], head[s], self->patterns.head[s],
                                     CARRIERS);
    const drift rough = fit_drift(self, self->seen[1], self->seen[0]);
    remove_drift(self, rough);

    const cm_status status = read_service(self, service);
    if (status != CM_OK) {
        *(status == CM_EFORMAT ? &self->status.frames_unsupported
                               : &self->status.frames_unreadable) += 1;
        return status;
    }
    const drift rest = fit_remaining_drift(self);
    const drift total = {rough.phase + rest.phase, rough.slope + rest.slope};
    remove_drift(self, rest);
    measure_quality(self, total);

    make_correction(self->correction, total, 1);
    for (int c = 0; c < CARRIERS; c++)
        self->correction[c] *= self->trust[c] * self->trust[c]; // both factors of a point hold it
    cm_differential_reset(self->differential, head[CM_LINK_HEAD_SYMBOLS - 1]);
    return CM_OK;
}

void cm_link_deframer_symbol(cm_link_deframer *self, const cm_complex *carriers, cm_complex *points)
{
    cm_differential_decode(self->differential, carriers, self->scratch);
    self->dsp.multiply(self->scratch, self->scratch, self->correction, CARRIERS);
    self->dsp.multiply_conjugate(points, self->scratch,
                                 cm_link_next_turns(&self->patterns, &self->turn_state), CARRIERS);
}

void cm_link_deframer_equalize(const cm_link_deframer *self, const cm_complex *points,
                               cm_complex *equalized)
{
    for (int c = 0; c < CARRIERS; c++)
        equalized[c] = points[c] / (cm_power(self->channel[c]) + 1e-6f);
}

const cm_link_deframer_status *cm_link_deframer_get_status(const cm_link_deframer *self)
{
    return &self->status;
}
