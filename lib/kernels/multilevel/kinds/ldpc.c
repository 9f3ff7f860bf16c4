// SPDX-License-Identifier: GPL-3.0-or-later
/* ldpc(n,k): a quasi-cyclic LDPC code, whose k bits are a word of a BCH code against its error
 * floor. */

#include "core/memory.h"
#include "ldpc/bch.h"
#include "ldpc/decoder.h"
#include "multilevel/level.h"

#include <stdlib.h>

enum {
    MAX_BITS = LDPC_MAX_COLUMNS * LDPC_LIFT,
    /* Of 2^120 syndromes, under 2^81 belong to six errors or fewer, so a wrong word has 2^-39. */
    TRUSTED_CORRECTIONS = 6,
    HOPELESS_CHECKS = 64, // more than the errors that the outer code corrects could fail
    /* After an iteration in which so few checks failed, most words are right. */
    FEW_CHECKS = 48,
};

typedef struct ldpc_level {
    cm_ldpc_matrix matrix;
    cm_ldpc_decoder *decoder;
    cm_bch outer;
    size_t outer_bytes;
    uint8_t packed[MAX_BITS / 8 + 16];
} ldpc_level;

static cm_status init(cm_level *level, const cm_level_config *config, cm_error *error)
{
    const size_t n = (size_t)config->arguments[0], k = (size_t)config->arguments[1];
    if (n % LDPC_LIFT || k % LDPC_LIFT || n > MAX_BITS || k < 2 * LDPC_LIFT ||
        k + LDPC_MIN_ROWS * LDPC_LIFT > n)
        return CM_REFUSE(
            error, "levels",
            "levels: ldpc(n,k) needs multiples of %d, with n up to %d, and k from %d to n - %d",
            LDPC_LIFT, MAX_BITS, 2 * LDPC_LIFT, LDPC_MIN_ROWS * LDPC_LIFT);
    ldpc_level *self = level->state = cm_alloc(1, sizeof *self);
    const cm_status status =
        self ? cm_ldpc_construct(&self->matrix, n / LDPC_LIFT, (n - k) / LDPC_LIFT) : CM_ENOMEM;
    if (status == CM_EINVAL)
        return CM_REFUSE(error, "levels", "levels: ldpc(%zu,%zu) has too few checks for its length",
                         n, k);
    if (status != CM_OK || !(self->decoder = cm_ldpc_decoder_create(&self->matrix)))
        return cm_out_of_memory(error);
    cm_bch_init(&self->outer);
    self->outer_bytes = k / 8;
    level->word_bits = n;
    level->word_spared_bits = n - k; // a few of these checks may still be wrong when it stops
    level->scratch_bytes = cm_ldpc_scratch_bytes(&self->matrix);
    level->word_data_bits = k - 8 * BCH_CHECK_BYTES;
    return CM_OK;
}

static void release(void *state)
{
    cm_ldpc_decoder_destroy(((ldpc_level *)state)->decoder);
    free(state);
}

static void encode(const cm_level *level, const cm_level_word *word)
{
    ldpc_level *self = level->state;
    cm_bits_copy(self->packed, 0, word->data, word->data_at, level->word_data_bits);
    cm_bch_encode(&self->outer, self->packed, self->outer_bytes);
    cm_ldpc_encode(&self->matrix, self->packed);
    cm_bits_copy(word->bits, word->bits_at, self->packed, 0, level->word_bits);
}

/** Returns the outer code's corrections, or CM_EDECODE. `failed` gets the checks that last did. */
static int decode_both_codes(ldpc_level *self, const cm_level_word *word, int *failed)
{
    cm_ldpc_start(self->decoder, word->soft, word->scratch);
    *failed = cm_ldpc_run(self->decoder, FEW_CHECKS);
    // Asking the outer code is quicker than iterating.
    for (int before = FEW_CHECKS + 1; *failed > 0 && *failed < before;) {
        cm_ldpc_decide(self->decoder, self->packed);
        if (cm_bch_is_word(&self->outer, self->packed, self->outer_bytes))
            return 0;
        before = *failed;
        *failed = cm_ldpc_run(self->decoder, before / 2);
    }
    if (*failed >= HOPELESS_CHECKS)
        return CM_EDECODE;
    cm_ldpc_decide(self->decoder, self->packed);
    return cm_bch_decode(&self->outer, self->packed, self->outer_bytes);
}

static cm_verdict decode(const cm_level *level, const cm_level_word *word)
{
    ldpc_level *self = level->state;
    int failed = 0;
    const int corrections =
        word->block_failed ? CM_EDECODE : decode_both_codes(self, word, &failed);
    if (corrections < 0) {
        cm_bits_copy(word->data, word->data_at, word->bits, word->bits_at, level->word_data_bits);
        return CM_FAILED;
    }
    if (word->guides_others && (failed || corrections))
        cm_ldpc_encode(&self->matrix, self->packed);
    cm_bits_copy(word->data, word->data_at, self->packed, 0, level->word_data_bits);
    memcpy(word->bits + word->bits_at / 8, self->packed,
           word->guides_others ? level->word_bits / 8 : self->outer_bytes);
    if (!corrections)
        return CM_CLEAN;
    return corrections <= TRUSTED_CORRECTIONS ? CM_CORRECTED : CM_DOUBTFUL;
}

const cm_level_kind cm_level_ldpc = {.name = "ldpc",
                                     .usage = "ldpc(n,k)",
                                     .min_arguments = 2,
                                     .max_arguments = 2,
                                     .init = init,
                                     .release = release,
                                     .encode = encode,
                                     .decode = decode};
