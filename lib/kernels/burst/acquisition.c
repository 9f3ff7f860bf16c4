// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Confirms a burst near the detector's guess, reads its header, and measures its channel. A head is
 * the preamble, of three segments A, A, -A, and then the header. There are two samples a symbol,
 * and a "turn" is the carrier's offset in radians a sample.
 *
 * 1. The detector knows the offset only up to whole circles in a segment. Each such shift is tried:
 *    the samples are correlated with the preamble at 96 lags, which gives a power p at each. The
 *    right shift gathers p in the channel's few paths, and a wrong one smears it, so the largest
 *    sum of p^2 wins.
 * 2. That p is the delay profile. The 48 symbols that the channel may span are placed around its
 *    strong paths.
 * 3. channel_fit.c fits the channel to the preamble. The header's BPSK is then sampled, or if need
 *    be equalised, and decoded: first upright, and then as from an inverted spectrum.
 * 4. With the header known, the fit is made again over the whole head, which is nearly twice as
 *    long. That gives the channel at each antenna, the noise, DC, and the rest of the offset.
 */
#include "burst/acquisition.h"

#include "burst/channel_fit.h"
#include "burst/equalizer.h"
#include "burst/pulse.h"
#include "core/memory.h"
#include "core/products.h"

#include <stdlib.h>
#include <string.h>

enum {
    PREAMBLE = BURST_PREAMBLE_SYMBOLS,
    HEAD = CM_BURST_HEAD_SYMBOLS,
    SPAN = CM_BURST_CHANNEL_SYMBOLS,
    LAGS = 2 * SPAN, // symbols around the guess
    SEGMENT = BURST_SEGMENT_SYMBOLS,
    FOLDED = SEGMENT + LAGS,
    MAX_SHIFT = 3, // turns of the carrier in a segment
    MIXED = 2 * HEAD + BURST_TAIL_SAMPLES + 16,
};

/** Of the signal's power: DC that the header's BPSK does not mind. */
static const float HEADER_TOLERANCE = 0.003f;

/** Of a perfect match. A wrong shift reaches about 0.2. */
static const double SURE_MATCH = 0.5;

/** In radians a sample: over a head, that is 6 degrees. */
static const double SAME_TURN = 1.4e-4;

/** With less noise and echoes than this, against the main path, the header needs no equaliser. */
static const float PLAIN_CHANNEL = 0.2f;

/** A fit is made again if what is left of the carrier's offset was this share of its noise. */
static const float TWISTED_SHARE = 0.05f;

/** Of the strongest path's power, -12 dB: above the preamble's own side lobes. */
static const float STRONG_PATH = 0.06f;

enum {
    PATH_REACH = 40, // symbols from the strongest; a path further off would not fit into the span
    LEAST_LEAD = 2,  // symbols of the span before the first strong path, for its pulse's rise
    MOST_LEAD = 8,   // half a pulse; more would only take room from late echoes
};

/** Of the noise. Noise alone fits with less, once its weak taps are dropped. */
static const float LEAST_SIGNAL = 0.4f;

/** Of the signal. The edge of a tone can fit with more noise, and counts as no damaged header. */
static const float MOST_NOISE_OF_DAMAGED = 0.7f;

/** Of the signal, -40 dB. Antennas that are cleaner than this count as equally good. */
static const float NEGLIGIBLE_NOISE = 1e-4f;

struct cm_burst_acquisition {
    cm_vector_dsp dsp;
    cm_head_codec *codec;
    cm_equalizer *equalizer;
    float preamble[PREAMBLE];
    // Of the last head. A fit that starts from them mostly needs no second pass.
    int shift;
    double turn;
    cm_complex dc[CM_BURST_MAX_ANTENNAS];
    cm_channel_fit preamble_fit;
    cm_channel_fit head_fit;
    cm_complex shifts[2 * MAX_SHIFT + 1][FOLDED]; // a phasor for each symbol
    cm_complex mixer[MIXED];
    cm_complex mixed[MIXED];
};

cm_burst_acquisition *cm_burst_acquisition_create(void)
{
    cm_burst_acquisition *self = cm_alloc(1, sizeof *self);
    if (!self || !(self->codec = cm_head_codec_create()) ||
        !(self->equalizer = cm_equalizer_create())) {
        cm_burst_acquisition_destroy(self);
        return NULL;
    }
    cm_vector_dsp_init(&self->dsp, cm_simd_detect());
    cm_burst_preamble(self->preamble);
    for (int i = 0; i < PREAMBLE; i++)
        self->preamble_fit.symbols[i] = self->preamble[i];
    self->preamble_fit.count = PREAMBLE;
    self->preamble_fit.tolerance = HEADER_TOLERANCE;
    self->head_fit.count = HEAD;
    cm_channel_fit_prepare(&self->preamble_fit, &self->dsp);
    for (int shift = -MAX_SHIFT; shift <= MAX_SHIFT; shift++)
        cm_phase_ramp(self->shifts[MAX_SHIFT + shift], FOLDED, 1, 0,
                      -2 * M_PI * shift / BURST_SEGMENT_SYMBOLS);
    return self;
}

void cm_burst_acquisition_destroy(cm_burst_acquisition *self)
{
    if (!self)
        return;
    cm_head_codec_destroy(self->codec);
    cm_equalizer_destroy(self->equalizer);
    free(self);
}

/** Writes the power of the preamble at each lag, and returns how sharp that is. */
static double match_preamble(const cm_burst_acquisition *self, cm_complex (*folded)[FOLDED],
                             int shift, float *powers)
{
    cm_complex symbols[FOLDED], matches[2][LAGS];
    for (int phase = 0; phase < 2; phase++) {
        cm_multiply(symbols, folded[phase], self->shifts[MAX_SHIFT + shift], FOLDED);
        self->dsp.filter(matches[phase], symbols, self->preamble, SEGMENT, LAGS);
    }
    double sharpness = 0;
    for (int lag = 0; lag < LAGS; lag++)
        powers[lag] = cm_power(matches[0][lag]) + cm_power(matches[1][lag]);
    for (int lag = 0; lag < LAGS; lag++)
        sharpness += (double)powers[lag] * powers[lag];
    return sharpness;
}

/**
 * Writes the power of the preamble at each lag, for the whole turns in a segment that suit it best.
 * Those turn the three segments alike, so the segments are added up once for all of them.
 */
static int find_shift(cm_burst_acquisition *self, const cm_complex *mixed, float *profile)
{
    cm_complex folded[2][FOLDED];
    for (int i = 0; i < 2 * FOLDED; i++)
        folded[i % 2][i / 2] = mixed[i] + mixed[i + 2 * SEGMENT] - mixed[i + 4 * SEGMENT];
    const double perfect = PREAMBLE * (double)cm_energy(mixed + LAGS, 2 * PREAMBLE);
    const int last = self->shift;
    double best = match_preamble(self, folded, last, profile);
    if (sqrt(best) > SURE_MATCH * perfect)
        return last;
    for (int shift = -MAX_SHIFT; shift <= MAX_SHIFT; shift++) {
        float powers[LAGS];
        const double sharpness = shift == last ? 0 : match_preamble(self, folded, shift, powers);
        if (sharpness > best) {
            best = sharpness;
            self->shift = shift;
            memcpy(profile, powers, sizeof powers);
        }
    }
    return self->shift;
}

/** The first lag of the span: it holds all strong paths, and leaves most room for weak late ones.
 */
static int place_span(const float *profile)
{
    int peak = 0;
    for (int lag = 0; lag < LAGS; lag++)
        peak = profile[lag] > profile[peak] ? lag : peak;
    int first = peak, last = peak;
    for (int lag = CM_MAX(peak - PATH_REACH, 0); lag < CM_MIN(peak + PATH_REACH, LAGS); lag++) {
        if (profile[lag] > STRONG_PATH * profile[peak]) {
            first = CM_MIN(first, lag);
            last = CM_MAX(last, lag);
        }
    }
    return first - CM_MIN(CM_MAX((SPAN - (last - first)) / 2, LEAST_LEAD), MOST_LEAD);
}

/** Plain decision feedback is enough for BPSK. */
static void equalize_header(cm_burst_acquisition *self, const cm_burst_channel *channel,
                            cm_complex *points)
{
    cm_complex *decided = self->head_fit.symbols, taps[MMSE_MAX_FEEDBACK];
    memcpy(decided, self->preamble_fit.symbols, PREAMBLE * sizeof *decided);
    decided += PREAMBLE;
    cm_equalizer_start(self->equalizer, channel, true,
                       self->mixed + 2 * PREAMBLE - CM_BURST_LEAD_SAMPLES);
    for (int done = 0; done < BURST_HEADER_SYMBOLS; done += EQUALIZER_BLOCK) {
        const int count = CM_MIN(EQUALIZER_BLOCK, BURST_HEADER_SYMBOLS - done);
        const int fed = (int)cm_equalizer_feedback(self->equalizer, taps);
        cm_equalizer_filter(self->equalizer, points + done, (size_t)count);
        for (int n = done; n < done + count; n++) {
            for (int k = fed; k > 0; k--)
                points[n] -= taps[k - 1] * decided[n - k];
            decided[n] = CMPLXF(0, copysignf(1, cimagf(points[n])));
        }
        cm_equalizer_adapt(self->equalizer, decided + done, (size_t)count);
    }
}

/** Returns false if the channel needs an equaliser. */
static bool sample_header(const cm_burst_acquisition *self, const cm_burst_channel *channel,
                          cm_complex *points)
{
    const int peak = cm_channel_peak(channel);
    float rest = channel->noise;
    for (int i = peak % 2; i < 2 * SPAN; i += 2)
        rest += i == peak ? 0 : cm_power(channel->taps[i]);
    if (!(rest < PLAIN_CHANNEL * cm_power(channel->taps[peak])))
        return false;
    for (int n = 0; n < BURST_HEADER_SYMBOLS; n++)
        points[n] = self->mixed[2 * (PREAMBLE + n) + peak] * conjf(channel->taps[peak]);
    return true;
}

static cm_status decode_header(cm_burst_acquisition *self, const cm_complex *points,
                               cm_head_reading *reading)
{
    cm_burst *burst = &reading->burst;
    burst->inverted = false;
    const cm_status status =
        cm_head_decode(self->codec, points, false, &burst->header, &reading->antenna);
    if (status != CM_EDECODE)
        return status;
    burst->inverted = true;
    return cm_head_decode(self->codec, points, true, &burst->header, &reading->antenna);
}

static cm_head_result read_header(cm_burst_acquisition *self, const cm_complex *start,
                                  cm_complex *dc, cm_head_reading *reading)
{
    cm_burst_channel channel;
    cm_channel_fit_run(&self->preamble_fit, &self->dsp, start, self->mixer, dc, &channel);
    const float power = cm_channel_power(&channel);
    if (!(power > LEAST_SIGNAL * channel.noise && power > 1e-30f))
        return HEAD_ABSENT;
    const cm_complex gain = 1 / sqrtf(power);
    cm_channel_scale(&channel, crealf(gain));
    self->dsp.mix(self->mixed, start, dc, false, self->mixer, MIXED);
    cm_scale(self->mixed, self->mixed, gain, MIXED);

    cm_complex points[BURST_HEADER_SYMBOLS];
    cm_status status = CM_EDECODE;
    if (sample_header(self, &channel, points))
        status = decode_header(self, points, reading);
    if (status == CM_EDECODE) {
        equalize_header(self, &channel, points);
        status = decode_header(self, points, reading);
    }
    if (status != CM_EDECODE)
        return status == CM_OK ? HEAD_READ : HEAD_UNSUPPORTED;
    return channel.noise < MOST_NOISE_OF_DAMAGED ? HEAD_DAMAGED : HEAD_ABSENT;
}

/** With the header known, the whole head shows the channel. */
static void measure_channels(cm_burst_acquisition *self, const cm_complex *const *guesses,
                             int antennas, int best, cm_head_reading *reading)
{
    cm_burst *burst = &reading->burst;
    cm_head_encode(self->codec, &burst->header, reading->antenna, self->head_fit.symbols);
    for (int i = PREAMBLE; burst->inverted && i < HEAD; i++)
        self->head_fit.symbols[i] = conjf(self->head_fit.symbols[i]);
    cm_channel_fit_prepare(&self->head_fit, &self->dsp);
    cm_burst_channel channels[CM_BURST_MAX_ANTENNAS];
    // The preamble's estimate of the carrier is too coarse for dense constellations.
    const cm_twist twist =
        cm_channel_fit_run(&self->head_fit, &self->dsp, guesses[best] + reading->start, self->mixer,
                           &reading->dc[best], &channels[best]);
    reading->turn += twist.turn;
    const bool twisted = twist.share > TWISTED_SHARE;
    if (twisted || antennas > 1)
        cm_phase_ramp(self->mixer, MIXED, 1, 0, -reading->turn);
    for (int a = 0; a < antennas; a++) {
        if (a == best && !twisted)
            cm_channel_untwist(&channels[a], &self->head_fit, twist);
        else
            cm_channel_fit_run(&self->head_fit, &self->dsp, guesses[a] + reading->start,
                               self->mixer, &reading->dc[a], &channels[a]);
    }

    burst->channel = channels[best];
    const float power = cm_channel_power(&burst->channel) + 1e-30f,
                floor = NEGLIGIBLE_NOISE * power;
    for (int a = 0; a < antennas; a++)
        reading->gain[a] =
            sqrtf((channels[best].noise + floor) / (channels[a].noise + floor)) / sqrtf(power);
    cm_channel_scale(&burst->channel, reading->gain[best]);
    for (int i = 0; burst->inverted && i < 2 * SPAN; i++)
        burst->channel.taps[i] = conjf(burst->channel.taps[i]);
    // The matched filter leaves 1 - roll-off / 4 of a symbol's energy in the mean sample.
    burst->cn_db = (float)(-10 * log10((burst->channel.noise + 1e-8) * (1 - BURST_ROLL_OFF / 4)));
    burst->offset_cycles_per_symbol = reading->turn / M_PI;
    burst->samples = cm_burst_samples(burst->header.symbols);
}

cm_head_result cm_burst_acquire(cm_burst_acquisition *self, const cm_complex *const *guesses,
                                int antennas, int best, double turn, cm_head_reading *reading)
{
    for (int a = 0; a < antennas; a++) {
        const cm_complex mean = cm_sum(guesses[a], 2 * PREAMBLE) / (2 * PREAMBLE);
        const float power = cm_energy(guesses[a], 2 * PREAMBLE) / (2 * PREAMBLE) - cm_power(mean);
        reading->dc[a] =
            cm_power(mean - self->dc[a]) < HEADER_TOLERANCE * power ? self->dc[a] : mean;
    }
    float profile[LAGS];
    cm_phase_ramp(self->mixer, 2 * (PREAMBLE + LAGS), 1, 0, -turn);
    self->dsp.mix(self->mixed, guesses[best] - LAGS, &reading->dc[best], false, self->mixer,
                  2 * (PREAMBLE + LAGS));
    reading->turn = turn + M_PI * find_shift(self, self->mixed, profile) / BURST_SEGMENT_SYMBOLS;
    if (fabs(reading->turn - self->turn) < SAME_TURN)
        reading->turn = self->turn;
    reading->start = 2 * place_span(profile) - LAGS;

    cm_phase_ramp(self->mixer, MIXED, 1, 0, -reading->turn);
    const cm_head_result result =
        read_header(self, guesses[best] + reading->start, &reading->dc[best], reading);
    if (result != HEAD_READ)
        return result;
    measure_channels(self, guesses, antennas, best, reading);
    self->turn = reading->turn;
    memcpy(self->dc, reading->dc, (size_t)antennas * sizeof *self->dc);
    return result;
}
