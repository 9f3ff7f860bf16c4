// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Reed-Solomon decoding of errors and erasures, by the classic algebraic method. Position p of a
 * word of n symbols has the locator X = alpha^(n - 1 - p). Errors and erasures together are
 * "errata".
 *
 * 1. The syndromes are the word's values at the generator's n - k roots. A codeword gives zeros, so
 *    they depend only on the errata, of values Y: S[j] = sum of Y X^(first_root + j).
 * 2. The Berlekamp-Massey algorithm finds the shortest recurrence that the syndromes obey. That is
 *    the locator polynomial, the product of all (1 - X x).
 * 3. Chien's search evaluates it at every 1 / X. Its roots are the positions, and if there are
 *    fewer than its degree, the word is beyond the code.
 * 4. Forney's formula gives the values, from the evaluator S(x) locator(x), cut off at that degree.
 *
 * This succeeds whenever 2 errors + erasures <= n - k. Steps 1, 3 and 4 evaluate a polynomial at
 * many points, which is a product with a fixed matrix: combine_rows(), the part that uses SIMD.
 * Elsewhere a product is a sum of logarithms, and the logarithm of 0 is so large that `power` gives
 * 0 for it.
 */
#include "rs/code.h"

#include <string.h>

bool cm_rs_syndromes(const cm_rs *self, const uint8_t *word, uint8_t syndromes[CM_RS_ROOM])
{
    self->dsp.combine_rows(&self->field, &self->to_syndromes, word, self->length, syndromes);
    uint64_t any = 0;
    for (int j = 0; j < self->checks; j += sizeof any) {
        uint64_t eight;
        memcpy(&eight, syndromes + j, sizeof eight);
        any |= eight;
    }
    return any;
}

/** Coefficient `degree` of the product of the locator's first `terms` with the syndromes. */
static inline uint8_t convolve(const cm_gf *field, const uint8_t *locator, int terms,
                               const uint16_t *syndrome_logs, int degree)
{
    unsigned sum = 0;
    for (int j = 0; j < terms; j++)
        sum ^= field->power[field->log[locator[j]] + syndrome_logs[degree - j]];
    return (uint8_t)sum;
}

/**
 * Berlekamp-Massey, started from the locator of the erasures. `locator` comes zeroed, and has its
 * lowest coefficient first. Returns the number of errata that it stands for.
 */
static int find_locator(const cm_rs *self, const uint16_t *syndrome_logs, const uint8_t *erasures,
                        int erasure_count, uint8_t *locator)
{
    const cm_gf *field = &self->field;
    locator[0] = 1;
    for (int i = 0; i < erasure_count; i++)
        for (int j = i + 1; j > 0; j--)
            locator[j] ^= field->power[field->log[locator[j - 1]] + self->length - 1 - erasures[i]];

    // The locator before its last growth, as logarithms, and the discrepancy that it had then.
    uint16_t logs[2][CM_RS_ROOM], *earlier = logs[0], *spare = logs[1];
    int count = erasure_count, earlier_count = count, earlier_miss = 0, shift = 1;
    for (int j = 0; j <= count; j++)
        earlier[j] = field->log[locator[j]];

    for (int step = erasure_count; step < self->checks; step++, shift++) {
        const int miss = field->log[convolve(field, locator, count + 1, syndrome_logs, step)];
        if (miss == CM_GF_LOG_OF_ZERO)
            continue;
        const bool grows = 2 * count <= step + erasure_count;
        if (grows)
            for (int j = 0; j <= count; j++)
                spare[j] = field->log[locator[j]];
        // locator -= (miss / earlier_miss) x^shift earlier, which cancels the discrepancy.
        const int factor = miss - earlier_miss + (miss < earlier_miss ? field->order : 0);
        for (int j = 0; j <= earlier_count; j++)
            locator[j + shift] ^= field->power[earlier[j] + factor];
        if (grows) {
            uint16_t *const used = earlier;
            earlier = spare;
            spare = used;
            earlier_count = count;
            earlier_miss = miss;
            count = step + 1 + erasure_count - count;
            shift = 0;
        }
    }
    return count;
}

/** Lists the positions at which the locator is zero, and returns whether they are `count`. */
static bool find_roots(const cm_rs *self, const uint8_t *locator, int count, uint8_t *positions)
{
    uint8_t values[CM_RS_ROOM];
    self->dsp.combine_rows(&self->field, &self->to_values, locator, count + 1, values);
    const uint8_t *next = values, *end = values + self->length;
    for (int i = 0; i < count; i++, next++) {
        next = memchr(next, 0, end - next);
        if (!next)
            return false;
        positions[i] = (uint8_t)(next - values);
    }
    return true;
}

bool cm_rs_solve(const cm_rs *self, const uint8_t *syndromes, const uint8_t *erasures,
                 int erasure_count, cm_rs_errata *errata)
{
    const cm_gf *field = &self->field;
    uint16_t syndrome_logs[CM_RS_ROOM] = {0};
    for (int j = 0; j < self->checks; j++)
        syndrome_logs[j] = field->log[syndromes[j]];
    uint8_t locator[CM_RS_ROOM];
    memset(locator, 0, self->checks + 1);
    const int count = find_locator(self, syndrome_logs, erasures, erasure_count, locator);
    if (2 * count - erasure_count > self->checks ||
        !find_roots(self, locator, count, errata->positions))
        return false;

    // Forney: Y = X^-first_root evaluator(1 / X) / (the locator's odd terms at 1 / X).
    uint8_t evaluator[CM_RS_ROOM], numerators[CM_RS_ROOM], denominators[CM_RS_ROOM];
    for (int j = 0; j < count; j++)
        evaluator[j] = convolve(field, locator, j + 1, syndrome_logs, j);
    for (int j = 0; j <= count; j += 2)
        locator[j] = 0;
    self->dsp.combine_rows(field, &self->to_values, evaluator, count, numerators);
    self->dsp.combine_rows(field, &self->to_values, locator, count + 1, denominators);
    errata->count = 0;
    for (int i = 0; i < count; i++) {
        const uint8_t position = errata->positions[i];
        const int divisor = (field->log[denominators[position]] +
                             (self->length - 1 - position) * self->first_root) %
                            field->order;
        errata->positions[errata->count] = position;
        errata->values[errata->count] =
            field->power[field->log[numerators[position]] + field->order - divisor];
        errata->count += numerators[position] != 0; // an erased symbol may have been right
    }
    return true;
}

static bool are_distinct_positions(const cm_rs *self, const uint8_t *positions, size_t count)
{
    bool seen[CM_RS_ROOM] = {false};
    for (size_t i = 0; i < count; i++) {
        if (positions[i] >= self->length || seen[positions[i]])
            return false;
        seen[positions[i]] = true;
    }
    return true;
}

int cm_rs_decode(const cm_rs *self, uint8_t *word, const uint8_t *erasures, size_t erasure_count)
{
    if (erasure_count && !are_distinct_positions(self, erasures, erasure_count))
        return CM_EINVAL;
    if (erasure_count > (size_t)self->checks)
        return CM_EDECODE;
    uint8_t syndromes[CM_RS_ROOM];
    if (!cm_rs_syndromes(self, word, syndromes))
        return 0;
    cm_rs_errata errata = {0};
    if (!cm_rs_solve(self, syndromes, erasures, (int)erasure_count, &errata))
        return CM_EDECODE;
    for (int i = 0; i < errata.count; i++)
        word[errata.positions[i]] ^= errata.values[i];
    return errata.count;
}
