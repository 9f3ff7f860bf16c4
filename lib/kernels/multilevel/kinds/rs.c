// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * rs(n,k,q): Reed-Solomon over GF(2^q), each symbol of it one word of the inner parity code.
 *
 * The inner code decides each symbol, and the Reed-Solomon decoder corrects the result. If that is
 * not certain, it is tried again with more and more of the least reliable symbols erased, since an
 * erasure costs half as much as an error, and the nearest candidate wins. That is Forney's
 * generalised minimum distance decoding.
 *
 * A sequence of symbols other than the sent one is a codeword once in 2^(check bits). So if only N
 * sequences are as near to the received points as a candidate is, a wrong codeword comes that near
 * at most N times in 2^(check bits), whatever the noise. A candidate's "evidence" is check bits -
 * log2 N. Nearness is counted in changed symbols, which is quick, and then in soft distance.
 */

#include "core/maths.h"
#include "core/memory.h"
#include "multilevel/inner.h"
#include "rs/code.h"

#include <stdlib.h>

enum {
    MAX_RETRIES = 16,   // bounds a word's time; a longer code erases in larger steps
    PLAUSIBLE_BITS = 6, // of evidence, for a doubtful word: chance gives that once in 64
};

typedef struct rs_level {
    cm_rs *outer;
    cm_inner inner;
    cm_erasure_mode erasures;
    float erasure_threshold;
    float certain_bits;
    float plausible_bits;
    float evidence_of_changes[CM_RS_ROOM];
    uint8_t symbols[CM_RS_ROOM + 16];
    uint8_t syndromes[CM_RS_ROOM];
    uint8_t weakest[CM_RS_ROOM];
    float margins[CM_RS_ROOM];
} rs_level;

static cm_status init(cm_level *level, const cm_level_config *config, cm_error *error)
{
    const int n = config->arguments[0], k = config->arguments[1];
    const int q = config->argument_count > 2 ? config->arguments[2] : 8;
    if (!q)
        return CM_REFUSE(error, "levels", "Reed-Solomon symbol_bits must be 2 to 8, not 0");
    rs_level *self = level->state = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    const cm_rs_config outer = {.length = n, .data_length = k, .symbol_bits = q};
    const cm_status status = cm_rs_create(&outer, &self->outer, error);
    if (status == CM_EINVAL)
        cm_error_blame(error, "levels");
    if (status != CM_OK)
        return status;
    cm_inner_init(&self->inner, q, n);
    level->word_bits = (size_t)n * (q + 1);
    level->word_data_bits = (size_t)k * q;
    self->erasures = config->erasures;
    self->erasure_threshold = config->erasure_threshold;
    self->certain_bits = config->certainty_bits;
    self->plausible_bits = fminf(PLAUSIBLE_BITS, (float)((n - k) * q) / 8);

    double shell = 0, ball = 0; // log2 of the sequences at, and within, so many changes
    for (int changes = 0; changes <= n - k; changes++) {
        self->evidence_of_changes[changes] = (float)((n - k) * q - ball);
        shell += log2((double)(n - changes) / (changes + 1) * ((1 << q) - 1));
        ball = shell + log2(1 + exp2(ball - shell));
    }
    return CM_OK;
}

static void release(void *state)
{
    cm_rs_destroy(((rs_level *)state)->outer);
    free(state);
}

static void encode(const cm_level *level, const cm_level_word *word)
{
    rs_level *self = level->state;
    const int q = self->inner.symbol_bits;
    if (q == 8)
        cm_bits_copy(self->symbols, 0, word->data, word->data_at, level->word_data_bits);
    for (size_t i = 0; q < 8 && i * q < level->word_data_bits; i++)
        self->symbols[i] = (uint8_t)cm_bits_get(word->data, word->data_at + i * q, q);
    cm_rs_encode(self->outer, self->symbols, self->symbols);
    cm_inner_encode(&self->inner, self->symbols, word);
}

/** How much further from the received points a candidate is than the inner code's decisions. */
static double added_distance(const rs_level *self, const cm_rs_errata *errata)
{
    double sum = 0;
    for (int i = 0; i < errata->count; i++) {
        const int position = errata->positions[i];
        const uint8_t symbol = self->symbols[position];
        sum += (double)cm_inner_distance(&self->inner, position, symbol ^ errata->values[i]) -
               cm_inner_distance(&self->inner, position, symbol);
    }
    return sum;
}

static float evidence_of(const rs_level *self, const cm_rs_errata *errata)
{
    double distance = added_distance(self, errata);
    for (int i = 0; i < self->inner.symbols; i++)
        distance += cm_inner_distance(&self->inner, i, self->symbols[i]);
    const float check_bits = self->evidence_of_changes[0];
    const float rivals =
        cm_inner_rivals_log2(&self->inner, distance, check_bits - self->certain_bits);
    return fmaxf(check_bits - rivals, self->evidence_of_changes[errata->count]);
}

/** Erases more and more of the weakest symbols. True if a candidate comes nearer than `distance`.
 */
static bool retry(rs_level *self, double distance, cm_rs_errata *best)
{
    const int checks = self->outer->checks;
    const int step = 2 * ((checks + 2 * MAX_RETRIES - 1) / (2 * MAX_RETRIES));
    cm_inner_rank(&self->inner, checks, self->weakest, self->margins);
    bool found = false;
    for (int erased = (checks - 1) % step + 1; erased <= checks; erased += step) {
        cm_rs_errata candidate;
        if (!cm_rs_solve(self->outer, self->syndromes, self->weakest, erased, &candidate))
            continue;
        const double added = added_distance(self, &candidate);
        if (added < distance) {
            distance = added;
            *best = candidate;
            found = true;
        }
    }
    return found;
}

/** Lists the symbols under the threshold in `weakest`, up to as many as the code can fill in. */
static int erase_by_threshold(rs_level *self)
{
    cm_inner_rank(&self->inner, self->outer->checks, self->weakest, self->margins);
    int count = 0;
    while (count < self->outer->checks &&
           self->margins[count] < self->erasure_threshold * self->inner.mean_strength)
        count++;
    return count + (count && (self->outer->checks - count) % 2); // an odd check corrects no error
}

/** Finds the errata of a word that is no codeword, and returns their evidence. */
static float search(rs_level *self, const cm_level_word *word, cm_rs_errata *errata)
{
    const bool by_threshold = self->erasures == CM_ERASURES_THRESHOLD;
    if (by_threshold)
        cm_inner_weigh(&self->inner, word->soft);
    const int erased = by_threshold ? erase_by_threshold(self) : 0;
    const bool found = cm_rs_solve(self->outer, self->syndromes, self->weakest, erased, errata);
    if (!found)
        errata->count = 0;
    float evidence = found ? self->evidence_of_changes[errata->count] : -INFINITY;
    if (evidence >= self->certain_bits || word->block_failed)
        return evidence;

    if (!by_threshold)
        cm_inner_weigh(&self->inner, word->soft);
    if (found)
        evidence = evidence_of(self, errata);
    cm_rs_errata better;
    if (evidence >= self->certain_bits || self->erasures != CM_ERASURES_RETRIES ||
        !retry(self, found ? added_distance(self, errata) : INFINITY, &better))
        return evidence;
    const float better_evidence = evidence_of(self, &better);
    if (better_evidence < fmaxf(evidence, self->plausible_bits))
        return evidence;
    *errata = better;
    return better_evidence;
}

static cm_verdict correct(rs_level *self, const cm_level_word *word)
{
    if (!cm_rs_syndromes(self->outer, self->symbols, self->syndromes))
        return self->evidence_of_changes[0] >= self->certain_bits ? CM_CLEAN : CM_DOUBTFUL;
    cm_rs_errata errata;
    const float evidence = search(self, word, &errata);
    for (int i = 0; i < errata.count; i++) {
        self->symbols[errata.positions[i]] ^= errata.values[i];
        cm_inner_amend(&self->inner, word, errata.positions[i], errata.values[i]);
    }
    if (evidence >= self->certain_bits)
        return CM_CORRECTED;
    return evidence >= self->plausible_bits ? CM_DOUBTFUL : CM_FAILED;
}

static cm_verdict decode(const cm_level *level, const cm_level_word *word)
{
    rs_level *self = level->state;
    const int q = self->inner.symbol_bits;
    cm_inner_decode(&self->inner, word, self->symbols);
    const cm_verdict verdict = correct(self, word);
    if (q == 8)
        cm_bits_copy(word->data, word->data_at, self->symbols, 0, level->word_data_bits);
    for (size_t i = 0; q < 8 && i * q < level->word_data_bits; i++)
        cm_bits_append(word->data, word->data_at + i * q, self->symbols[i]);
    return verdict;
}

const cm_level_kind cm_level_rs = {.name = "rs",
                                   .usage = "rs(n,k[,q])",
                                   .min_arguments = 2,
                                   .max_arguments = 3,
                                   .init = init,
                                   .release = release,
                                   .encode = encode,
                                   .decode = decode};
