// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Linear codes over the integers modulo 4, 8 or 16, for the Lee metric: an error's weight is the
 * number of steps of +1 or -1 that make it up. A word's syndrome is its product with the check
 * matrix, which is zero for a codeword and so depends only on the error.
 *
 * Modulo 2 these are the BCH codes of distance 3, 5 and 7, so no word but zero has a smaller Lee
 * weight than that, and each error up to the strength has a syndrome of its own. An error is a sum
 * of steps of +1 and -1. A hash table holds those of one step, and in a triple code those of two.
 * The decoder looks the syndrome up, and failing that, tries each possible last step before it
 * does.
 */

#include <codedmod/lee.h>

#include "core/error.h"
#include "core/memory.h"
#include "stepped/loops.h"

#include <stdlib.h>
#include <string.h>

enum {
    MIN_DEGREE = 6,
    MAX_DEGREE = 8,
    MAX_MODULUS = 16,
    STEPS = 2 * CM_LEE_MAX_LENGTH + 2,
    SINGLES_HASH_BITS = 12, // 510 entries, in the first cache
    PAIRS_HASH_BITS = 18,   // 130,000 entries
};

/** Over Z16, from the constant term up to the one before the leading 1. */
static const uint8_t POLYNOMIALS[][MAX_DEGREE] = {
    {1, 7, 12, 14, 8, 0}, {15, 9, 12, 0, 14, 0, 0}, {1, 2, 11, 5, 11, 6, 10, 4}};

/** Four bits for each check, so that sixteen are added at once. */
typedef struct syndrome {
    uint64_t low, high;
} syndrome;

/**
 * A step is 2 + 2 * place, plus 1 if it goes down; 0 is none. A place counts from the end of a
 * word, so that shortening does not change it.
 */
typedef struct step_pair {
    uint16_t first, second;
} step_pair;

struct cm_lee {
    cm_lee_matrix matrices[2]; // for a syndrome's low and high checks
    cm_stepped_dsp dsp;
    int strength;
    int hash_bits;
    size_t checks;
    uint64_t mask;
    syndrome of_step[STEPS];
    step_pair errors[]; // by the hash of their syndrome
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
    if (config->modulus != 4 && config->modulus != 8 && config->modulus != MAX_MODULUS)
        return CM_REFUSE(error, "modulus", "modulus must be 4, 8 or 16");
    if (config->strength < 0 || config->strength > CM_LEE_MAX_STRENGTH)
        return CM_REFUSE(error, "strength", "strength must be 0 to %d", CM_LEE_MAX_STRENGTH);
    const int shortest = config->strength * MIN_DEGREE + 1;
    if (config->length < shortest || config->length > CM_LEE_MAX_LENGTH)
        return CM_REFUSE(error, "length", "length must be %d to %d at strength %d", shortest,
                         CM_LEE_MAX_LENGTH, config->strength);
    return CM_OK;
}

typedef uint8_t check_matrix[CM_LEE_MAX_CHECKS][CM_LEE_MAX_LENGTH];

/** Bytes wrap at a multiple of the modulus, so nothing is reduced before the end. */
static void fill_matrix(check_matrix matrix, int degree, int strength)
{
    const uint8_t *polynomial = POLYNOMIALS[degree - MIN_DEGREE];
    uint8_t power[MAX_DEGREE] = {1};
    for (int i = 0; i < (2 * strength - 1) * CM_LEE_MAX_LENGTH; i++) {
        for (int root = 0; root < strength; root++) {
            const int exponent = 2 * root + 1;
            if (i % exponent == 0 && i / exponent < CM_LEE_MAX_LENGTH)
                for (int row = 0; row < degree; row++)
                    matrix[root * degree + row][i / exponent] = power[row];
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
        // The inverse of an odd number modulo 16 is its cube.
        const int odd = matrix[pivot][pivot];
        add_row(matrix[pivot], matrix[pivot], odd * odd * odd % MAX_MODULUS - 1);
        for (size_t row = 0; row < checks; row++)
            if (row != pivot)
                add_row(matrix[row], matrix[pivot], -matrix[row][pivot]);
    }
}

/** Each check's top bit is added apart, so that no carry reaches its neighbour. */
static uint64_t add_checks(uint64_t a, uint64_t b)
{
    const uint64_t top = UINT64_C(0x8888888888888888);
    return ((a & ~top) + (b & ~top)) ^ ((a ^ b) & top);
}

static syndrome add(const cm_lee *self, syndrome a, syndrome b)
{
    return (syndrome){add_checks(a.low, b.low) & self->mask,
                      add_checks(a.high, b.high) & self->mask};
}

static unsigned check_of(syndrome checks, size_t row)
{
    return (row < LEE_ROWS ? checks.low : checks.high) >> 4 * (row % LEE_ROWS) & 15;
}

static syndrome syndrome_of_steps(const cm_lee *self, step_pair steps)
{
    return add(self, self->of_step[steps.first], self->of_step[steps.second]);
}

/** The slot of `errors` that has this syndrome, or the empty one where it would be. */
static size_t slot_of(const cm_lee *self, syndrome wanted)
{
    const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15);
    size_t slot = (wanted.low + wanted.high) * golden_ratio >> (64 - self->hash_bits);
    for (; self->errors[slot].first; slot = (slot + 1) % ((size_t)1 << self->hash_bits)) {
        const syndrome there = syndrome_of_steps(self, self->errors[slot]);
        if (there.low == wanted.low && there.high == wanted.high)
            break;
    }
    return slot;
}

static syndrome syndrome_of(const cm_lee *self, const uint8_t *word, size_t length)
{
    _Alignas(32) uint8_t symbols[LEE_COLUMNS] = {0};
    memcpy(symbols + LEE_COLUMNS - length, word, length);
    syndrome result = {.low = self->dsp.multiply(&self->matrices[0], symbols) & self->mask};
    if (self->checks > LEE_ROWS)
        result.high = self->dsp.multiply(&self->matrices[1], symbols) & self->mask;
    return result;
}

static void add_column(cm_lee *self, check_matrix matrix, int place)
{
    uint64_t up[2] = {0}, down[2] = {0};
    for (size_t row = 0; row < self->checks; row++) {
        const uint8_t value = matrix[row][place] % MAX_MODULUS;
        self->matrices[row / LEE_ROWS].rows[row % LEE_ROWS][LEE_COLUMNS - 1 - place] = value;
        up[row / LEE_ROWS] |= (uint64_t)value << 4 * (row % LEE_ROWS);
        down[row / LEE_ROWS] |= (uint64_t)(-value & 15) << 4 * (row % LEE_ROWS);
    }
    self->of_step[2 + 2 * place] = (syndrome){up[0] & self->mask, up[1] & self->mask};
    self->of_step[3 + 2 * place] = (syndrome){down[0] & self->mask, down[1] & self->mask};
}

static void list_error(cm_lee *self, int first, int second)
{
    const step_pair steps = {(uint16_t)first, (uint16_t)second};
    self->errors[slot_of(self, syndrome_of_steps(self, steps))] = steps;
}

cm_status cm_lee_create(const cm_lee_config *config, cm_lee **lee, cm_error *error)
{
    const cm_status status = cm_lee_config_check(config, error);
    if (status != CM_OK)
        return status;
    const int hash_bits = config->strength == 3 ? PAIRS_HASH_BITS : SINGLES_HASH_BITS;
    cm_lee *self = cm_alloc(1, sizeof *self + (sizeof(step_pair) << hash_bits));
    if (!self)
        return cm_out_of_memory(error);
    cm_stepped_dsp_init(&self->dsp, cm_simd_detect());
    self->strength = config->strength;
    self->hash_bits = hash_bits;
    self->checks = cm_lee_checks(config);
    self->mask = UINT64_C(0x1111111111111111) * (unsigned)(config->modulus - 1);
    check_matrix matrix = {{0}};
    fill_matrix(matrix, degree_of(config->length), config->strength);
    make_systematic(matrix, self->checks);
    for (int place = 0; place < config->length; place++)
        add_column(self, matrix, place);
    for (int first = 2; self->checks && first < 2 + 2 * config->length; first++) {
        list_error(self, first, 0);
        for (int second = 2; config->strength == 3 && second <= first; second++)
            if (second != (first ^ 1)) // which would cancel it
                list_error(self, first, second);
    }
    *lee = self;
    return CM_OK;
}

void cm_lee_destroy(cm_lee *self)
{
    free(self);
}

void cm_lee_encode(const cm_lee *self, uint8_t *word, size_t length)
{
    if (!self->checks)
        return;
    memset(word + length - self->checks, 0, self->checks);
    const syndrome found = syndrome_of(self, word, length);
    for (size_t place = 0; place < self->checks; place++)
        word[length - 1 - place] = (uint8_t)(-check_of(found, place) & self->mask & 15);
}

/** Undoes the steps, and joins those at one place. */
static int correct(const unsigned *steps, size_t length, cm_lee_correction *corrections)
{
    int count = 0;
    for (int i = 0; i < CM_LEE_MAX_STRENGTH; i++) {
        if (!steps[i])
            continue;
        const size_t position = length - steps[i] / 2;
        int same = 0;
        while (same < count && corrections[same].position != position)
            same++;
        if (same == count)
            corrections[count++] = (cm_lee_correction){.position = position};
        corrections[same].step += steps[i] % 2 ? 1 : -1;
    }
    return count;
}

int cm_lee_decode(const cm_lee *self, const uint8_t *word, size_t length,
                  cm_lee_correction corrections[CM_LEE_MAX_STRENGTH])
{
    const syndrome found = self->checks ? syndrome_of(self, word, length) : (syndrome){0};
    if (!found.low && !found.high)
        return 0;
    const unsigned end = 2 + 2 * (unsigned)length;
    // The steps 0 and 1 are none, so the first turn looks up the syndrome itself.
    const unsigned end_of_tries = self->strength > 1 ? end : 2;
    for (unsigned last = 1; last < end_of_tries; last++) {
        const step_pair rest =
            self->errors[slot_of(self, add(self, found, self->of_step[last ^ 1]))];
        if (rest.first && rest.first < end)
            return correct((unsigned[]){rest.first, rest.second, last > 1 ? last : 0}, length,
                           corrections);
    }
    return CM_EDECODE;
}
