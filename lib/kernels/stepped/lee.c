// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/lee.h>

#include "core/error.h"
#include "core/memory.h"
#include "stepped/loops.h"

#include <stdlib.h>
#include <string.h>

enum { MIN_DEGREE = 6, MAX_DEGREE = 8, HASH_BITS = 12, HASH_SLOTS = 1 << HASH_BITS };

/** Over Z8, from the constant term up to the one before the leading 1. */
static const uint8_t POLYNOMIALS[][MAX_DEGREE] = {
    {1, 7, 4, 6, 0, 0}, {7, 1, 4, 0, 6, 0, 0}, {1, 2, 3, 5, 3, 6, 2, 4}};

/** Four bits for each check, so that a whole syndrome is added at once. */
typedef uint64_t syndrome;

/** A place counts from the end of a word, so that shortening does not change it. */
struct cm_lee {
    cm_lee_matrix matrix;
    cm_stepped_dsp dsp;
    int strength;
    size_t checks;
    syndrome mask;
    syndrome of_symbol[CM_LEE_MAX_LENGTH][8]; // by place and value
    uint16_t singles[HASH_SLOTS];             // 8 * place + value for errors of +-1, or 0
};

static int degree_of(int length)
{
    return MIN_DEGREE + (length > 63) + (length > 127);
}

size_t cm_lee_checks(const cm_lee_config *config)
{
    return (size_t)config->strength * (size_t)degree_of(config->length);
}

cm_status cm_lee_config_check(const cm_lee_config *config, cm_error *error)
{
    if (config->modulus != 4 && config->modulus != 8)
        return CM_INVALID(error, "modulus must be 4 or 8");
    if (config->strength < 0 || config->strength > CM_LEE_MAX_STRENGTH)
        return CM_INVALID(error, "strength must be 0 to %d", CM_LEE_MAX_STRENGTH);
    const int shortest = config->strength * MIN_DEGREE + 1;
    if (config->length < shortest || config->length > CM_LEE_MAX_LENGTH)
        return CM_INVALID(error, "length must be %d to %d at strength %d", shortest,
                          CM_LEE_MAX_LENGTH, config->strength);
    return CM_OK;
}

typedef uint8_t check_matrix[CM_LEE_MAX_CHECKS][CM_LEE_MAX_LENGTH];

/** Bytes wrap at a multiple of the modulus, so nothing is reduced before the end. */
static void fill_matrix(check_matrix matrix, int degree, int strength)
{
    const uint8_t *polynomial = POLYNOMIALS[degree - MIN_DEGREE];
    uint8_t power[MAX_DEGREE] = {1};
    for (int i = 0; i < 3 * CM_LEE_MAX_LENGTH; i++) {
        for (int row = 0; row < degree; row++) {
            if (i < CM_LEE_MAX_LENGTH)
                matrix[row][i] = power[row];
            if (strength == 2 && i % 3 == 0)
                matrix[degree + row][i / 3] = power[row];
        }
        const uint8_t top = power[degree - 1];
        for (int row = degree - 1; row >= 0; row--)
            power[row] = (uint8_t)((row ? power[row - 1] : 0) - top * polynomial[row]);
    }
}

static void add_row(uint8_t *to, const uint8_t *from, int factor)
{
    for (int i = 0; i < CM_LEE_MAX_LENGTH; i++)
        to[i] = (uint8_t)(to[i] + factor * from[i]);
}

/** The code is cyclic, so its first columns are independent and an odd pivot always exists. */
static void make_systematic(check_matrix matrix, size_t checks)
{
    for (size_t pivot = 0; pivot < checks; pivot++) {
        for (size_t row = pivot + 1; row < checks && matrix[pivot][pivot] % 2 == 0; row++)
            add_row(matrix[pivot], matrix[row], 1);
        // An odd number is its own inverse modulo 8.
        add_row(matrix[pivot], matrix[pivot], matrix[pivot][pivot] - 1);
        for (size_t row = 0; row < checks; row++)
            if (row != pivot)
                add_row(matrix[row], matrix[pivot], -matrix[row][pivot]);
    }
}

/** The slot of `singles` that holds this syndrome, or the empty one where it would be. */
static size_t slot_of(const cm_lee *self, syndrome wanted)
{
    size_t slot = wanted * UINT64_C(0x9E3779B97F4A7C15) >> (64 - HASH_BITS);
    while (self->singles[slot] &&
           self->of_symbol[self->singles[slot] / 8][self->singles[slot] % 8] != wanted)
        slot = (slot + 1) % HASH_SLOTS;
    return slot;
}

cm_status cm_lee_create(const cm_lee_config *config, cm_lee **lee, cm_error *error)
{
    const cm_status status = cm_lee_config_check(config, error);
    if (status != CM_OK)
        return status;
    cm_lee *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    cm_stepped_dsp_init(&self->dsp, cm_simd_detect());
    self->strength = config->strength;
    self->checks = cm_lee_checks(config);
    self->mask = UINT64_C(0x1111111111111111) * (unsigned)(config->modulus - 1);
    check_matrix matrix = {{0}};
    fill_matrix(matrix, degree_of(config->length), config->strength);
    make_systematic(matrix, self->checks);
    for (int place = 0; self->checks && place < config->length; place++) {
        syndrome column = 0, *multiples = self->of_symbol[place];
        for (size_t row = 0; row < CM_LEE_MAX_CHECKS; row++) {
            self->matrix.rows[row][LEE_COLUMNS - 1 - place] = matrix[row][place] % 8;
            column |= (syndrome)(matrix[row][place] % 8) << 4 * row;
        }
        for (int value = 1; value < 8; value++)
            multiples[value] = (multiples[value - 1] + column) & self->mask;
        for (int value = 1; value < 8; value += 6)
            self->singles[slot_of(self, multiples[value])] = (uint16_t)(8 * place + value);
    }
    *lee = self;
    return CM_OK;
}

void cm_lee_destroy(cm_lee *self)
{
    free(self);
}

static syndrome syndrome_of(const cm_lee *self, const uint8_t *word, size_t length)
{
    _Alignas(32) uint8_t symbols[LEE_COLUMNS] = {0};
    memcpy(symbols + LEE_COLUMNS - length, word, length);
    return self->dsp.multiply(&self->matrix, symbols) & self->mask;
}

void cm_lee_encode(const cm_lee *self, uint8_t *word, size_t length)
{
    if (!self->checks)
        return;
    memset(word + length - self->checks, 0, self->checks);
    const syndrome negated =
        ((syndrome_of(self, word, length) ^ self->mask) + UINT64_C(0x1111111111111111)) &
        self->mask;
    for (size_t place = 0; place < self->checks; place++)
        word[length - 1 - place] = negated >> 4 * place & 7;
}

static bool find_single(const cm_lee *self, syndrome wanted, size_t length,
                        cm_lee_correction *correction)
{
    const size_t entry = self->singles[slot_of(self, wanted)];
    *correction = (cm_lee_correction){length - 1 - entry / 8, entry % 8 == 1 ? -1 : 1};
    return entry && entry / 8 < length;
}

int cm_lee_decode(const cm_lee *self, const uint8_t *word, size_t length,
                  cm_lee_correction corrections[CM_LEE_MAX_STRENGTH])
{
    const syndrome found = self->checks ? syndrome_of(self, word, length) : 0;
    if (!found)
        return 0;
    if (find_single(self, found, length, corrections))
        return 1;
    // Trying each first step keeps the tables in the cache: all pairs would take megabytes.
    for (size_t place = 0; self->strength == 2 && place < length; place++) {
        for (int step = -1; step <= 1; step += 2) {
            const syndrome rest = (found + self->of_symbol[place][step & 7]) & self->mask;
            if (!find_single(self, rest, length, corrections))
                continue;
            corrections[1] = (cm_lee_correction){length - 1 - place, step};
            if (corrections[0].position != corrections[1].position)
                return 2;
            corrections[0].step += step;
            return 1;
        }
    }
    return CM_EDECODE;
}
