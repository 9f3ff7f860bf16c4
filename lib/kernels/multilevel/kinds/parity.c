// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * parity(n): n - 1 bits and their sum. Wagner's rule decodes it by maximum likelihood: take the
 * signs of the soft values, and if the parity fails, flip the weakest bit.
 */

#include "core/maths.h"
#include "multilevel/level.h"

static cm_status init(cm_level *level, const cm_level_config *config, cm_error *error)
{
    if (config->arguments[0] < 2)
        return CM_REFUSE(error, "levels", "levels: parity(n) needs n of 2 or more");
    level->word_bits = (size_t)config->arguments[0];
    level->word_data_bits = level->word_bits - 1;
    return CM_OK;
}

static unsigned parity_of(const uint8_t *bits, size_t at, size_t count)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i += 56)
        sum ^= cm_bits_get(bits, at + i, (int)CM_MIN(count - i, 56));
    return (unsigned)__builtin_parityll(sum);
}

static void encode(const cm_level *level, const cm_level_word *word)
{
    const size_t count = level->word_data_bits;
    cm_bits_copy(word->bits, word->bits_at, word->data, word->data_at, count);
    cm_bits_append(word->bits, word->bits_at + count, parity_of(word->data, word->data_at, count));
}

static cm_verdict decode(const cm_level *level, const cm_level_word *word)
{
    int unknown = 0;
    for (size_t i = 0; i < level->word_bits; i++)
        unknown += word->soft[i] == 0;
    if (parity_of(word->bits, word->bits_at, level->word_bits)) {
        size_t weakest = 0;
        for (size_t i = 1; i < level->word_bits; i++)
            if (fabsf(word->soft[i]) < fabsf(word->soft[weakest]))
                weakest = i;
        cm_bit_flip(word->bits, word->bits_at + weakest, 1);
    }
    cm_bits_copy(word->data, word->data_at, word->bits, word->bits_at, level->word_data_bits);
    return cm_unproven(unknown > 1);
}

const cm_level_kind cm_level_parity = {.name = "parity",
                                       .usage = "parity(n)",
                                       .min_arguments = 1,
                                       .max_arguments = 1,
                                       .init = init,
                                       .release = NULL,
                                       .encode = encode,
                                       .decode = decode};
