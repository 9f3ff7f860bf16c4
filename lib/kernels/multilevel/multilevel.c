// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Multilevel coding with multistage decoding, after Imai and Hirakawa, "A new multilevel coding
 * method using error-correcting codes" (1977).
 *
 * Each bit of a point's label is a level, and across a block of points each level has a binary code
 * of its own, from kinds/. With set partitioning, the first bit tells the nearest neighbours apart,
 * and needs the strongest code. Once it is known, the points that remain lie further apart, so each
 * later level needs less.
 *
 * The decoder takes the levels in order. For each it computes soft values, given the decided bits
 * of the levels before, and lets that level's code decode them. Gray-labelled constellations have
 * soft values that need no earlier level. A block's verdict is the worst of its words'.
 */
#include "constellation/constellation.h"
#include "core/maths.h"
#include "core/memory.h"
#include "multilevel/level.h"

#include <stdlib.h>

struct cm_multilevel {
    cm_constellation constellation;
    cm_constellation_dsp dsp;
    cm_level levels[CM_MAX_LEVELS];
    size_t words[CM_MAX_LEVELS];
    size_t points;
    size_t data_bits;
    uint8_t *planes[CM_MAX_LEVELS];
    uint8_t *data;
    float *soft;
    void *scratch;
    uint8_t *detected;    // one level's bits before decoding
    cm_raw_errors errors; // of the last block
};

/** Reads the text into one config for each level of the constellation. */
static cm_status parse_levels(const cm_multilevel_config *config, int count,
                              cm_level_config *levels, cm_error *error)
{
    const char *text = config->levels ? config->levels : "";
    int found = 0;
    for (; *text && found < count; found++) {
        cm_level_config *level = &levels[found];
        *level = (cm_level_config){.erasures = config->erasures,
                                   .erasure_threshold = config->erasure_threshold};
        const cm_status status = cm_level_parse(&text, level, error);
        if (status != CM_OK)
            return status;
        // The block's 2^-32 is shared among its words, and halved for the two ways to prove one.
        level->certainty_bits = 33 + log2f((float)level->words * (float)count);
    }
    if (found < count || *text)
        return CM_REFUSE(error, "levels", "levels: %s has %d, but \"%.80s\" gives %s",
                         config->constellation, count, config->levels ? config->levels : "",
                         *text ? "more" : "fewer");
    return CM_OK;
}

/** Makes the levels, and settles the length of a block. */
static cm_status init_levels(cm_multilevel *self, const cm_level_config *configs, cm_error *error)
{
    for (int i = 0; i < self->constellation.levels; i++) {
        cm_level *level = &self->levels[i];
        level->kind = configs[i].kind;
        self->words[i] = configs[i].words;
        const cm_status status = level->kind->init(level, &configs[i], error);
        if (status != CM_OK)
            return status;
        if (level->word_bits > CM_MULTILEVEL_MAX_POINTS / self->words[i])
            return CM_REFUSE(error, "levels", "levels: level %d is longer than %d points", i + 1,
                             CM_MULTILEVEL_MAX_POINTS);
        const size_t points = self->words[i] * level->word_bits;
        if (points && self->points && points != self->points)
            return CM_REFUSE(error, "levels",
                             "levels: all must have the same length, but level %d has %zu points "
                             "and those before it %zu",
                             i + 1, points, self->points);
        self->points = CM_MAX(self->points, points);
    }
    for (int i = 0; i < self->constellation.levels; i++) {
        cm_level *level = &self->levels[i];
        if (!level->word_bits) { // a bare `uncoded`
            level->word_bits = level->word_data_bits = self->points;
            self->words[i] = 1;
        }
        self->data_bits += self->words[i] * level->word_data_bits;
    }
    if (self->data_bits < 8)
        return CM_REFUSE(error, "levels", "levels: a block must carry at least 8 bits, not %zu",
                         self->data_bits);
    return CM_OK;
}

/** Messages quote a part of the text, and must not cut a longer character in two. */
static bool is_ascii(const char *text)
{
    for (; text && *text; text++)
        if (*text & 0x80)
            return false;
    return true;
}

static cm_status init(cm_multilevel *self, const cm_multilevel_config *config, cm_error *error)
{
    if (!is_ascii(config->constellation) || !is_ascii(config->levels))
        return CM_REFUSE(error, "levels", "constellation and levels must be ASCII text");
    if ((unsigned)config->erasures > CM_ERASURES_RETRIES)
        return CM_REFUSE(error, "erasures",
                         "erasures must be errors only, by threshold or retries");
    if (!(config->erasure_threshold >= 0 && config->erasure_threshold <= 10))
        return CM_REFUSE(error, "erasure_threshold", "erasure_threshold must be 0 to 10, not %g",
                         config->erasure_threshold);
    cm_level_config levels[CM_MAX_LEVELS];
    cm_status status = cm_constellation_init(&self->constellation, config->constellation, error);
    if (status == CM_OK)
        status = parse_levels(config, self->constellation.levels, levels, error);
    if (status == CM_OK)
        status = init_levels(self, levels, error);
    if (status != CM_OK)
        return status;

    cm_constellation_dsp_init(&self->dsp, cm_simd_detect());
    size_t scratch_bytes = 0;
    for (int i = 0; i < self->constellation.levels; i++) {
        scratch_bytes = CM_MAX(scratch_bytes, self->levels[i].scratch_bytes);
        self->planes[i] = cm_alloc(cm_bits_room(self->points), 1);
        if (!self->planes[i])
            return cm_out_of_memory(error);
    }
    self->data = cm_alloc(cm_bits_room(self->data_bits), 1);
    self->soft = cm_alloc(self->points, sizeof *self->soft);
    self->detected = cm_alloc(cm_bits_room(self->points), 1);
    self->scratch = cm_alloc(scratch_bytes, 1);
    return self->scratch && self->data && self->soft && self->detected ? CM_OK
                                                                       : cm_out_of_memory(error);
}

cm_status cm_multilevel_create(const cm_multilevel_config *config, cm_multilevel **codec,
                               cm_error *error)
{
    cm_multilevel *self = cm_alloc(1, sizeof *self);
    const cm_status status = self ? init(self, config, error) : cm_out_of_memory(error);
    if (status != CM_OK)
        cm_multilevel_destroy(self);
    *codec = status == CM_OK ? self : NULL;
    return status;
}

void cm_multilevel_destroy(cm_multilevel *self)
{
    if (!self)
        return;
    for (int i = 0; i < CM_MAX_LEVELS; i++) {
        if (self->levels[i].state)
            self->levels[i].kind->release(self->levels[i].state);
        free(self->planes[i]);
    }
    free(self->data);
    free(self->soft);
    free(self->scratch);
    free(self->detected);
    free(self);
}

size_t cm_multilevel_block_points(const cm_multilevel *self)
{
    return self->points;
}

size_t cm_multilevel_block_bytes(const cm_multilevel *self)
{
    return self->data_bits / 8;
}

static void fill_planes(cm_multilevel *self, const uint8_t *bytes)
{
    memcpy(self->data, bytes, self->data_bits / 8);
    self->data[self->data_bits / 8] = 0;
    cm_level_word word = {.data = self->data};
    for (int i = 0; i < self->constellation.levels; i++) {
        const cm_level *level = &self->levels[i];
        word.bits = self->planes[i];
        for (word.bits_at = 0; word.bits_at < self->points; word.bits_at += level->word_bits) {
            level->kind->encode(level, &word);
            word.data_at += level->word_data_bits;
        }
    }
}

void cm_multilevel_encode(cm_multilevel *self, const uint8_t *bytes, cm_complex *points)
{
    fill_planes(self, bytes);
    cm_constellation_map(&self->constellation, self->planes, self->points, points);
}

void cm_multilevel_encode_labels(cm_multilevel *self, const uint8_t *bytes, uint8_t *labels)
{
    fill_planes(self, bytes);
    cm_constellation_labels(&self->constellation, self->planes, 0, self->points, labels);
}

const cm_complex *cm_multilevel_constellation(const cm_multilevel *self, size_t *count)
{
    *count = (size_t)1 << self->constellation.levels;
    return self->constellation.points;
}

cm_verdict cm_multilevel_decode(cm_multilevel *self, const cm_complex *points, const float *weights,
                                uint8_t *bytes)
{
    cm_verdict worst = CM_CLEAN;
    size_t corrections = 0, bits = 0;
    bool tame = false;
    cm_level_word word = {.data = self->data,
                          .guides_others = self->constellation.shape != CM_GRAY_QAM,
                          .scratch = self->scratch};
    for (int i = 0; i < self->constellation.levels; i++) {
        const cm_level *level = &self->levels[i];
        const cm_detection job = {.constellation = &self->constellation,
                                  .level = i,
                                  .planes = self->planes,
                                  .points = points,
                                  .weights = weights,
                                  .count = self->points,
                                  .tame = &tame};
        word.bits = self->planes[i];
        self->dsp.detect(&job, self->soft, word.bits);
        memcpy(self->detected, word.bits, (self->points + 7) / 8);
        for (word.bits_at = 0; word.bits_at < self->points; word.bits_at += level->word_bits) {
            word.soft = self->soft + word.bits_at;
            word.block_failed = worst == CM_FAILED;
            const cm_verdict verdict = level->kind->decode(level, &word);
            worst = CM_MAX(worst, verdict);
            word.data_at += level->word_data_bits;
        }
        corrections += cm_bits_differing(self->detected, word.bits, self->points);
        bits += self->points - (word.guides_others ? 0 : self->words[i] * level->word_spared_bits);
    }
    self->errors = worst == CM_FAILED
                       ? (cm_raw_errors){0}
                       : (cm_raw_errors){.bits = bits, .bits_corrected = corrections};
    memcpy(bytes, self->data, self->data_bits / 8);
    return worst;
}

cm_raw_errors cm_multilevel_raw_errors(const cm_multilevel *self)
{
    return self->errors;
}
