// SPDX-License-Identifier: GPL-3.0-or-later
/* repetition(n): one bit, n times. The sign of the sum of its soft values is the likeliest bit. */

#include "multilevel/level.h"

static cm_status init(cm_level *level, const cm_level_config *config, cm_error *error)
{
    if (config->arguments[0] < 1)
        return CM_REFUSE(error, "levels", "levels: repetition(n) needs n of 1 or more");
    level->word_bits = (size_t)config->arguments[0];
    level->word_data_bits = 1;
    return CM_OK;
}

static void encode(const cm_level *level, const cm_level_word *word)
{
    const uint64_t fill = cm_bit(word->data, word->data_at) ? UINT32_MAX : 0;
    for (size_t i = 0; i < level->word_bits; i += 32)
        cm_bits_append(word->bits, word->bits_at + i, fill);
}

static cm_verdict decode(const cm_level *level, const cm_level_word *word)
{
    float sum = 0;
    for (size_t i = 0; i < level->word_bits; i++)
        sum += word->soft[i];
    for (size_t i = 0; i < level->word_bits; i++)
        cm_bit_flip(word->bits, word->bits_at + i, (word->soft[i] < 0) != (sum < 0));
    cm_bits_append(word->data, word->data_at, sum < 0);
    return cm_unproven(sum == 0);
}

const cm_level_kind cm_level_repetition = {.name = "repetition",
                                           .usage = "repetition(n)",
                                           .min_arguments = 1,
                                           .max_arguments = 1,
                                           .init = init,
                                           .release = NULL,
                                           .encode = encode,
                                           .decode = decode};
