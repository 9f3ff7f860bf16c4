// SPDX-License-Identifier: GPL-3.0-or-later
/* uncoded(n): n bits as they are. Without n, as many as the other levels have. */

#include "multilevel/level.h"

static cm_status init(cm_level *level, const cm_level_config *config, cm_error *error)
{
    if (config->argument_count && !config->arguments[0])
        return CM_REFUSE(error, "levels", "levels: uncoded(n) needs n of 1 or more");
    if (!config->argument_count && config->words > 1)
        return CM_REFUSE(error, "levels", "levels: write uncoded(%zu), not %zu*uncoded",
                         config->words, config->words);
    level->word_bits = level->word_data_bits = (size_t)config->arguments[0];
    return CM_OK;
}

static void encode(const cm_level *level, const cm_level_word *word)
{
    cm_bits_copy(word->bits, word->bits_at, word->data, word->data_at, level->word_bits);
}

static cm_verdict decode(const cm_level *level, const cm_level_word *word)
{
    cm_bits_copy(word->data, word->data_at, word->bits, word->bits_at, level->word_bits);
    int unknown = 0;
    for (size_t i = 0; i < level->word_bits; i++)
        unknown |= word->soft[i] == 0;
    return cm_unproven(unknown);
}

const cm_level_kind cm_level_uncoded = {.name = "uncoded",
                                        .usage = "uncoded[(n)]",
                                        .min_arguments = 0,
                                        .max_arguments = 1,
                                        .init = init,
                                        .release = NULL,
                                        .encode = encode,
                                        .decode = decode};
