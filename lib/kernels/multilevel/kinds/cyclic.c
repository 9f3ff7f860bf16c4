// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * cyclic(n,k,generator): the multiples of a binary polynomial, such as a Hamming, BCH or Golay
 * code, shortened to any length. The data comes first, highest coefficient first. A search through
 * the trellis of partial syndromes (Wolf) decodes it by maximum likelihood, in n * 2^(n - k) steps.
 */

#include "core/maths.h"
#include "core/memory.h"
#include "multilevel/level.h"

#include <stdlib.h>

enum { MAX_LENGTH = 1024, MAX_CHECKS = 12 };

typedef struct cyclic_level {
    unsigned states;
    uint16_t syndrome_of_bit[MAX_LENGTH];
    float distances[2][1 << MAX_CHECKS];
    uint8_t choices[]; /**< [bit][state]: FLIP and TIE */
} cyclic_level;

enum { FLIP = 1, TIE = 2 };

static cm_status init(cm_level *level, const cm_level_config *config, cm_error *error)
{
    const int n = config->arguments[0], k = config->arguments[1], generator = config->arguments[2];
    if (k < 1 || k >= n || n > MAX_LENGTH || n - k > MAX_CHECKS)
        return CM_REFUSE(error, "levels",
                         "levels: cyclic(n,k,generator) needs 0 < k < n <= %d and n - k <= %d",
                         MAX_LENGTH, MAX_CHECKS);
    if (generator >> (n - k) != 1 || generator % 2 == 0)
        return CM_REFUSE(
            error, "levels",
            "levels: the generator of cyclic(%d,%d) must be odd and of degree %d, not 0x%X", n, k,
            n - k, generator);
    cyclic_level *self = level->state = cm_alloc(1, sizeof *self + ((size_t)n << (n - k)));
    if (!self)
        return cm_out_of_memory(error);
    self->states = 1u << (n - k);
    unsigned power = 1;
    for (int i = n; i--;) {
        self->syndrome_of_bit[i] = (uint16_t)power;
        power <<= 1;
        if (power & self->states)
            power ^= (unsigned)generator;
    }
    level->word_bits = (size_t)n;
    level->word_data_bits = (size_t)k;
    return CM_OK;
}

static unsigned syndrome_of(const cyclic_level *self, const uint8_t *bits, size_t at, size_t count)
{
    unsigned sum = 0;
    for (size_t i = 0; i < count; i++)
        sum ^= self->syndrome_of_bit[i] * cm_bit(bits, at + i);
    return sum;
}

static void encode(const cm_level *level, const cm_level_word *word)
{
    const cyclic_level *self = level->state;
    const size_t k = level->word_data_bits;
    const unsigned checks = syndrome_of(self, word->data, word->data_at, k);
    cm_bits_copy(word->bits, word->bits_at, word->data, word->data_at, k);
    for (size_t i = k; i < level->word_bits; i++)
        cm_bits_append(word->bits, word->bits_at + i, (checks & self->syndrome_of_bit[i]) != 0);
}

/** Makes the cheapest flips that have the given syndrome. Returns whether others cost the same. */
static bool flip_cheapest(cyclic_level *self, const cm_level_word *word, size_t length,
                          unsigned syndrome)
{
    const unsigned states = self->states;
    for (unsigned state = 0; state < states; state++)
        self->distances[0][state] = state ? INFINITY : 0;
    for (size_t i = 0; i < length; i++) {
        const float *before = self->distances[i % 2], cost = fabsf(word->soft[i]);
        float *after = self->distances[1 - i % 2];
        uint8_t *choices = self->choices + i * states;
        const unsigned step = self->syndrome_of_bit[i];
        for (unsigned state = 0; state < states; state++) {
            const float kept = before[state], flipped = before[state ^ step] + cost;
            after[state] = CM_MIN(flipped, kept);
            choices[state] = (uint8_t)((flipped < kept) * FLIP + (flipped == kept) * TIE);
        }
    }
    bool tie = false;
    for (size_t i = length; i--;) {
        const unsigned choice = self->choices[i * states + syndrome];
        cm_bit_flip(word->bits, word->bits_at + i, choice & FLIP);
        syndrome ^= self->syndrome_of_bit[i] * (choice & FLIP);
        tie |= choice == TIE;
    }
    return tie;
}

static cm_verdict decode(const cm_level *level, const cm_level_word *word)
{
    const unsigned syndrome =
        syndrome_of(level->state, word->bits, word->bits_at, level->word_bits);
    int unknown = 0;
    for (size_t i = 0; i < level->word_bits; i++)
        unknown |= word->soft[i] == 0;
    const bool tie =
        (syndrome || unknown) && flip_cheapest(level->state, word, level->word_bits, syndrome);
    cm_bits_copy(word->data, word->data_at, word->bits, word->bits_at, level->word_data_bits);
    return cm_unproven(tie);
}

const cm_level_kind cm_level_cyclic = {.name = "cyclic",
                                       .usage = "cyclic(n,k,generator)",
                                       .min_arguments = 3,
                                       .max_arguments = 3,
                                       .init = init,
                                       .release = free,
                                       .encode = encode,
                                       .decode = decode};
