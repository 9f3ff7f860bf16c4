// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/time_interleaver.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

/** The places that share a delay share a ring of rows, so that memory is read in runs. */
typedef struct group {
    size_t count;
    size_t delay;
    size_t first_word; // of the ring
    size_t row;        // the oldest
} group;

typedef struct place {
    int32_t delay;
    int32_t index;
} place;

struct cm_time_interleaver {
    unsigned word_bits;
    size_t max_length, max_words;
    size_t words;
    size_t group_count;
    group *groups;
    place *places; // by delay
    uint16_t *row; // unpacked
    uint8_t *memory;
};

enum {
    SPARE_BYTES = 8, // packed words are read through a wider window
    AHEAD = 4,       // groups, whose rows are on their way into the cache
};

static cm_status count_words(const int32_t *delays, size_t length, size_t max_length,
                             size_t max_words, size_t *words, cm_error *error)
{
    if (length < 1 || length > max_length)
        return CM_REFUSE(error, "delays", "delays must have 1 to %zu entries", max_length);
    *words = 0;
    for (size_t i = 0; i < length; i++)
        if (delays[i] < 0 || (*words += (size_t)delays[i]) > max_words)
            return CM_REFUSE(error, "delays", "delays must be 0 or more, with a sum of at most %zu",
                             max_words);
    return CM_OK;
}

cm_status cm_time_interleaver_create(const cm_time_interleaver_config *config,
                                     cm_time_interleaver **interleaver, cm_error *error)
{
    const unsigned bits = config->word_bits;
    if (bits < 1 || (bits > 16 && bits != 32 && bits != 64))
        return CM_REFUSE(error, "word_bits", "word_bits must be 1 to 16, 32 or 64");
    size_t words;
    const cm_status status =
        count_words(config->delays, config->length, CM_TIME_INTERLEAVER_MAX_LENGTH,
                    CM_TIME_INTERLEAVER_MAX_WORDS, &words, error);
    if (status != CM_OK)
        return status;
    cm_time_interleaver *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    *self = (cm_time_interleaver){
        .word_bits = bits, .max_length = config->length, .max_words = words, .words = words};
    self->groups = cm_alloc(config->length, sizeof(group));
    self->places = cm_alloc(config->length, sizeof(place));
    self->row = cm_alloc(config->length, sizeof(uint16_t));
    self->memory = cm_alloc(cm_time_interleaver_memory_bytes(self) + SPARE_BYTES, 1);
    if (!self->groups || !self->places || !self->row || !self->memory) {
        cm_time_interleaver_destroy(self);
        return cm_out_of_memory(error);
    }
    *interleaver = self;
    return cm_time_interleaver_reset(self, config->delays, config->length, error);
}

void cm_time_interleaver_destroy(cm_time_interleaver *self)
{
    if (!self)
        return;
    free(self->groups);
    free(self->places);
    free(self->row);
    free(self->memory);
    free(self);
}

static int by_delay(const void *first, const void *second)
{
    const place *a = first, *b = second;
    return a->delay != b->delay ? a->delay - b->delay : a->index - b->index;
}

cm_status cm_time_interleaver_reset(cm_time_interleaver *self, const int32_t *delays, size_t length,
                                    cm_error *error)
{
    size_t words;
    const cm_status status =
        count_words(delays, length, self->max_length, self->max_words, &words, error);
    if (status != CM_OK)
        return status;
    for (size_t i = 0; i < length; i++)
        self->places[i] = (place){delays[i], (int32_t)i};
    qsort(self->places, length, sizeof(place), by_delay);
    self->group_count = self->words = 0;
    for (size_t i = 0; i < length; i++) {
        const size_t delay = (size_t)self->places[i].delay;
        if (i == 0 || delay != (size_t)self->places[i - 1].delay)
            self->groups[self->group_count++] = (group){.delay = delay, .first_word = self->words};
        self->groups[self->group_count - 1].count++;
        self->words += delay;
    }
    memset(self->memory, 0, cm_time_interleaver_memory_bytes(self));
    return CM_OK;
}

size_t cm_time_interleaver_memory_bytes(const cm_time_interleaver *self)
{
    return (size_t)(((uint64_t)self->words * self->word_bits + 7) / 8);
}

/** Inlined with a constant `size`, each copy is one move. */
static inline void exchange(uint8_t *row, const place *places, size_t count, size_t size,
                            const uint8_t *in, uint8_t *out)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        const size_t at = (size_t)places[i].index * size;
        uint64_t word;
        memcpy(&word, in + at, size);
        memcpy(out + at, row + i * size, size);
        memcpy(row + i * size, &word, size);
    }
}

static void unpack(uint16_t *words, size_t count, unsigned bits, const uint8_t *memory, size_t bit)
{
    for (size_t i = 0; i < count; i++, bit += bits) {
        const uint8_t *at = memory + bit / 8;
        const uint32_t window = at[0] | at[1] << 8 | at[2] << 16 | (uint32_t)at[3] << 24;
        words[i] = (uint16_t)(window >> bit % 8 & ((1u << bits) - 1));
    }
}

static void pack(const uint16_t *words, size_t count, unsigned bits, uint8_t *memory, size_t bit)
{
    uint8_t *at = memory + bit / 8;
    unsigned held = bit % 8;
    uint64_t pending = *at & ((1u << held) - 1);
    for (size_t i = 0; i < count; i++) {
        pending |= (uint64_t)(words[i] & ((1u << bits) - 1)) << held;
        if ((held += bits) >= 32)
            for (int byte = 0; byte < 4; byte++, held -= 8, pending >>= 8)
                *at++ = (uint8_t)pending;
    }
    for (; held >= 8; held -= 8, pending >>= 8)
        *at++ = (uint8_t)pending;
    *at = (uint8_t)((*at & 0xFF << held) | pending);
}

static void prefetch_row(const cm_time_interleaver *self, const group *g)
{
    const uint8_t *row = self->memory + (g->first_word + g->row * g->count) * self->word_bits / 8;
    for (size_t at = 0; g->delay && at < CM_MIN(g->count * self->word_bits / 8 + 63, 256); at += 64)
        __builtin_prefetch(row + CM_MIN(at, g->count * self->word_bits / 8), 1);
}

void cm_time_interleaver_run(cm_time_interleaver *self, const void *in, void *out)
{
    const unsigned bits = self->word_bits;
    const size_t size = bits <= 16 ? 2 : bits / 8;
    const place *places = self->places;
    const group *end = self->groups + self->group_count;
    for (group *g = self->groups; g < end; places += g++->count) {
        if (!g->delay) {
            for (size_t i = 0; in != out && i < g->count; i++)
                memcpy((uint8_t *)out + places[i].index * size,
                       (const uint8_t *)in + places[i].index * size, size);
            continue;
        }
        const size_t word = g->first_word + g->row * g->count;
        g->row = g->row + 1 == g->delay ? 0 : g->row + 1;
        if (end - g > AHEAD)
            prefetch_row(self, g + AHEAD);
        if (bits == 16) {
            exchange(self->memory + 2 * word, places, g->count, 2, in, out);
        } else if (bits == 32) {
            exchange(self->memory + 4 * word, places, g->count, 4, in, out);
        } else if (bits == 64) {
            exchange(self->memory + 8 * word, places, g->count, 8, in, out);
        } else {
            unpack(self->row, g->count, bits, self->memory, word * bits);
            exchange((uint8_t *)self->row, places, g->count, 2, in, out);
            pack(self->row, g->count, bits, self->memory, word * bits);
        }
    }
}
