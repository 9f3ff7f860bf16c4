// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The order is: band filter, tones, pulses, imbalance. Tones go before pulses, which they would
 * hide. They also go before the imbalance: DC would bias its estimate, and each change of that
 * would be a step in a strong tone. A tone's image is then simply another tone.
 *
 * With nothing to remove, the work is one pass over each block and a rare look at the spectrum. A
 * glance is short, and finds strong tones soon; in a silence it finds weak ones too. A study is
 * long enough for a tone 25 dB under the signal.
 */
#include "front_end/cleaner.h"

#include <string.h>

enum {
    GLANCE_SIZE = 4 * FRONT_BLOCK, // fits in the silence of the link's frame
    GLANCE_GAP = 160,              // blocks, as are the next three
    LEAST_GLANCE_GAP = 32,
    LEAST_STUDY_GAP = 128,
    LONGEST_STUDY_GAP = 8192,
};

/** A block is silent below this share of the level. */
static const float SILENT_SHARE = 0.25f;

/** A line within so many bins of a known tone is that tone. */
static const double SAME_TONE_BINS = 1.5;

/** A line so far below a known tone is what rounding has left of that. */
static const double LEAST_TONE_SHARE = 1e-8;

/** Of a block's power. What tones leave below this is rounding, whose patterns look like signals.
 */
static const float ROUNDING_SHARE = 1e-12f;

void cm_cleaner_init(cm_cleaner *self, const cm_front_end_config *config, cm_spectrum *spectrum)
{
    memset(self, 0, offsetof(cm_cleaner, capture));
    cm_front_dsp_init(&self->dsp, cm_simd_detect());
    cm_vector_dsp_init(&self->vectors, cm_simd_detect());
    self->config = *config;
    self->spectrum = spectrum;
    self->next_study = self->study_gap = LEAST_STUDY_GAP;
    if (config->band)
        cm_band_filter_init(&self->filter, config->band);
}

static bool is_known(const cm_cleaner *self, const cm_spectral_line *line)
{
    for (const cm_tone *tone = self->tones; tone < self->tones + self->tone_count; tone++) {
        const double apart =
            remainder(cm_tone_cycles_per_sample(tone) - line->cycles_per_sample, 1);
        if (fabs(apart) * (double)line->size < SAME_TONE_BINS ||
            line->power < LEAST_TONE_SHARE * tone->expected_power)
            return true;
    }
    return false;
}

static bool may_be_signal(const cm_cleaner *self, double line_power)
{
    return line_power < self->traits.line_share * self->mean_power;
}

/** A free place, or that of a far weaker tone, or NULL. */
static cm_tone *place_for(cm_cleaner *self, const cm_spectral_line *line)
{
    if (self->tone_count < CM_FRONT_END_MAX_TONES)
        return &self->tones[self->tone_count++];
    cm_tone *weakest = self->tones;
    for (cm_tone *tone = self->tones; tone < self->tones + self->tone_count; tone++)
        if (tone->expected_power < weakest->expected_power)
            weakest = tone;
    return line->power > 4 * weakest->expected_power ? weakest : NULL;
}

/** Returns whether it has found anything new. */
static bool look(cm_cleaner *self, const cm_complex *samples, size_t size)
{
    cm_spectrum_measure(self->spectrum, samples, size);
    if (self->config.band && cm_spectrum_is_mostly_outside(self->spectrum, self->config.band))
        cm_band_filter_start(&self->filter);
    cm_spectral_line lines[CM_FRONT_END_MAX_TONES];
    const size_t count = cm_spectrum_find_lines(
        self->spectrum, self->config.carrier_cycles_per_sample, lines, CM_FRONT_END_MAX_TONES);
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        if (is_known(self, &lines[i]) || may_be_signal(self, lines[i].power))
            continue;
        cm_tone *place = place_for(self, &lines[i]);
        if (place) {
            cm_tone_start(place, &lines[i]);
            found = true;
        }
    }
    return found;
}

static void plan_look(cm_cleaner *self, bool falls_silent)
{
    const uint64_t now = self->completed;
    if (now >= self->next_study) {
        self->look_size = SPECTRUM_MAX_SIZE;
        self->study_gap = CM_MIN(4 * self->study_gap, (uint64_t)LONGEST_STUDY_GAP);
        self->next_study = now + self->study_gap;
    } else if (now + (falls_silent ? GLANCE_GAP - LEAST_GLANCE_GAP : 0) >= self->next_glance) {
        self->look_size = GLANCE_SIZE;
        self->next_glance = now + GLANCE_GAP;
    }
}

static void capture(cm_cleaner *self, const cm_complex *block, float power)
{
    const bool silent = power < SILENT_SHARE * self->blanker.level;
    if (!self->look_size)
        plan_look(self, silent && !self->was_silent);
    self->was_silent = silent;
    if (!self->look_size)
        return;
    memcpy(self->capture + self->captured, block, FRONT_BLOCK * sizeof *block);
    self->captured += FRONT_BLOCK;
    if (self->captured < self->look_size)
        return;
    if (look(self, self->capture, self->look_size)) { // it may have hidden weaker ones
        self->study_gap = LEAST_STUDY_GAP;
        self->next_study = CM_MIN(self->next_study, self->completed + LEAST_STUDY_GAP);
    }
    self->look_size = self->captured = 0;
}

static void filter(cm_cleaner *self, cm_complex *block, cm_block_moments *moments)
{
    const float before = moments->power;
    cm_complex *ahead = block + FRONT_BLOCK;
    self->bad_samples += cm_copy_sane(&self->vectors, ahead, ahead, BAND_FILTER_AHEAD);
    cm_band_filter_run(&self->filter, &self->vectors, block);
    self->dsp.measure(block, moments);
    cm_band_filter_review(&self->filter, before, moments->power);
}

static void cancel_tones(cm_cleaner *self, cm_complex *block, cm_block_moments *moments)
{
    const float before = moments->power;
    for (const cm_tone *tone = self->tones; tone < self->tones + self->tone_count; tone++) {
        const cm_complex amplitude = (cm_complex)tone->amplitude;
        if (tone->confirmed)
            self->dsp.subtract(block, tone->phasors, &amplitude);
    }
    self->dsp.measure(block, moments);
    for (size_t i = self->tone_count; i-- > 0;)
        if (may_be_signal(self, self->tones[i].expected_power) ||
            !cm_tone_follow(&self->tones[i], &self->dsp, block, moments->power))
            memmove(&self->tones[i], &self->tones[--self->tone_count], sizeof(cm_tone));
    if (moments->power < ROUNDING_SHARE * before) {
        memset(block, 0, FRONT_BLOCK * sizeof *block);
        *moments = (cm_block_moments){0};
    }
}

void cm_cleaner_prepare(cm_cleaner *self, cm_complex *block)
{
    cm_block_moments *moments = &self->moments[self->prepared++ % 2];
    self->dsp.measure(block, moments);
    if (!(moments->peak + moments->power < CM_SANE_LIMIT * CM_SANE_LIMIT)) {
        self->bad_samples += cm_copy_sane(&self->vectors, block, block, FRONT_BLOCK);
        self->dsp.measure(block, moments);
    }
    if (self->filter.on)
        filter(self, block, moments);
    // A block of exact zeros is a gap that was filled, and has no tones in it.
    if (self->tone_count && moments->power > 0)
        cancel_tones(self, block, moments);
}

bool cm_cleaner_suspects(const cm_cleaner *self, const cm_complex *block)
{
    return cm_blanker_suspects(&self->blanker, block, &self->moments[self->completed % 2]);
}

void cm_cleaner_complete(cm_cleaner *self, cm_complex *block)
{
    cm_block_moments *moments = &self->moments[self->completed % 2];
    if (self->prepared > self->completed + 1 && cm_cleaner_suspects(self, block) &&
        cm_blanker_run(&self->blanker, block)) {
        self->dsp.measure(block, moments);
        self->dsp.measure(block + FRONT_BLOCK, &self->moments[(self->completed + 1) % 2]);
    }
    cm_blanker_follow(&self->blanker, moments->power);
    capture(self, block, moments->power);
    if (self->traits.improper)
        self->balance = (cm_balance){0};
    else
        cm_balance_add(&self->balance, moments);
    if (self->balance.image)
        self->dsp.unmirror(block, &self->balance.image);
    self->completed++;
    self->mean_power += (moments->power - self->mean_power) / (float)CM_MIN(self->completed, 64);
}

/**
 * It cleans the conjugate of the samples backwards, in which each tone has its own frequency. That
 * leaves it at the start, with all that the rest could teach.
 */
void cm_cleaner_rehearse(cm_cleaner *self, const cm_complex *samples, size_t blocks,
                         cm_complex *scratch)
{
    const size_t count = blocks * FRONT_BLOCK;
    for (size_t i = 0; i < count; i++)
        scratch[i] = conjf(samples[count - 1 - i]);
    memset(scratch + count, 0, FRONT_BLOCK * sizeof *scratch);
    for (size_t size = SPECTRUM_MAX_SIZE; size >= FRONT_BLOCK; size /= 4)
        if (size <= count)
            look(self, scratch, size);
    // A study may miss a spur at -20 dB by chance, so the rest of the start is studied too.
    for (size_t first = SPECTRUM_MAX_SIZE / 2; first + SPECTRUM_MAX_SIZE <= count;
         first += SPECTRUM_MAX_SIZE / 2)
        look(self, scratch + first, SPECTRUM_MAX_SIZE);

    self->next_glance = self->next_study = UINT64_MAX / 2; // never
    for (size_t block = 0; block < blocks; block++) {
        while (self->prepared < CM_MIN(block + 2, blocks))
            cm_cleaner_prepare(self, scratch + self->prepared * FRONT_BLOCK);
        cm_cleaner_complete(self, scratch + block * FRONT_BLOCK);
    }
    self->next_glance = self->completed;
    self->next_study = self->completed + LEAST_GLANCE_GAP;
    self->blanker.pulses = 0;
    memset(self->filter.window, 0, sizeof self->filter.window);
    cm_balance_conjugate(&self->balance);
    for (size_t i = 0; i < self->tone_count; i++)
        cm_tone_turn_round(&self->tones[i]);
}

void cm_cleaner_describe(const cm_cleaner *self, cm_front_end_status *status)
{
    const cm_complex image = self->balance.image;
    status->image_db = image ? 10 * log10f(cm_power(image)) : -INFINITY;
    status->neighbour = self->filter.on;
    status->tone_count = 0;
    for (const cm_tone *tone = self->tones; tone < self->tones + self->tone_count; tone++)
        if (tone->confirmed)
            status->tones[status->tone_count++] = (cm_front_end_tone){
                .cycles_per_sample = cm_tone_cycles_per_sample(tone),
                .level_db = 10 * log10(tone->expected_power / (self->mean_power + 1e-40))};
}
