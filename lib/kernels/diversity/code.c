// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/diversity.h>

#include "core/error.h"
#include "core/maths.h"
#include "diversity/format.h"

#include <string.h>

/** A code's place here, plus 1, is its number on the air. It has 2^bits words. */
static const struct {
    const char *name;
    unsigned bits;
} NAMED[DIVERSITY_NAMED_CODES] = {{"qpsk", 2}, {"8psk", 3}, {"16psk", 4}};

/**
 * Symbol i of word k is multipliers[i] * k steps of a turn / 2^bits. An odd multiplier gives each
 * word a symbol of its own on that antenna, so the diversity is full. Of all odd ones, these have
 * the largest product distance. The labels make close words differ in few bits.
 */
static const struct {
    unsigned multipliers[CM_BURST_MAX_ANTENNAS];
    uint8_t labels[16]; // of word k
} WORDS[DIVERSITY_NAMED_CODES][CM_BURST_MAX_ANTENNAS - 1] = {
    // for 2, 3 and 4 antennas
    {{{1, 1}, {0, 1, 3, 2}}, {{1, 1, 1}, {0, 1, 3, 2}}, {{1, 1, 1, 1}, {0, 1, 3, 2}}},
    {{{1, 5}, {0, 1, 3, 2, 6, 7, 5, 4}},
     {{1, 3, 3}, {0, 4, 3, 2, 5, 1, 6, 7}},
     {{1, 1, 3, 3}, {0, 2, 3, 1, 7, 5, 4, 6}}},
    {{{1, 7}, {0, 5, 4, 13, 6, 12, 14, 8, 15, 10, 11, 2, 9, 3, 1, 7}},
     {{1, 3, 5}, {0, 6, 7, 3, 2, 10, 11, 14, 15, 9, 8, 12, 13, 5, 4, 1}},
     {{1, 3, 5, 7}, {0, 5, 4, 13, 6, 12, 14, 8, 15, 10, 11, 2, 9, 3, 1, 7}}},
};

static void measure_distances(cm_diversity_code *code)
{
    code->hamming_distance = code->antennas + 1;
    for (size_t a = 0; a < 1u << code->bits; a++) {
        for (size_t b = 0; b < a; b++) {
            unsigned differing = 0;
            double product = 1;
            for (size_t i = 0; i < code->antennas; i++) {
                const double distance = cm_power(code->words[a][i] - code->words[b][i]);
                differing += distance > 1e-8;
                product *= distance > 1e-8 ? distance : 1;
            }
            if (differing < code->hamming_distance ||
                (differing == code->hamming_distance && product < code->product_distance)) {
                code->hamming_distance = differing;
                code->product_distance = product;
            }
        }
    }
}

cm_status cm_diversity_code_numbered(unsigned number, int antennas, cm_diversity_code *code,
                                     cm_error *error)
{
    if (antennas < 2 || antennas > CM_BURST_MAX_ANTENNAS)
        return CM_REFUSE(error, "antennas", "antennas must be 2 to %d", CM_BURST_MAX_ANTENNAS);
    const unsigned bits = NAMED[number - 1].bits;
    const unsigned *multipliers = WORDS[number - 1][antennas - 2].multipliers;
    const uint8_t *labels = WORDS[number - 1][antennas - 2].labels;
    *code = (cm_diversity_code){.number = number, .antennas = (unsigned)antennas, .bits = bits};
    for (unsigned k = 0; k < 1u << bits; k++)
        for (int i = 0; i < antennas; i++)
            code->words[labels[k]][i] =
                (cm_complex)cexp(2 * M_PI * I * (multipliers[i] * k) / (1 << bits));
    measure_distances(code);
    return CM_OK;
}

cm_status cm_diversity_code_named(const char *name, int antennas, cm_diversity_code *code,
                                  cm_error *error)
{
    for (unsigned i = 0; i < DIVERSITY_NAMED_CODES; i++)
        if (strcmp(name, NAMED[i].name) == 0)
            return cm_diversity_code_numbered(i + 1, antennas, code, error);
    return CM_REFUSE(error, "code", "code must be qpsk, 8psk or 16psk");
}

cm_status cm_diversity_code_own(const cm_complex *words, size_t word_count, int antennas,
                                cm_diversity_code *code, cm_error *error)
{
    if (word_count < 2 || word_count > CM_DIVERSITY_MAX_WORDS || (word_count & (word_count - 1)))
        return CM_REFUSE(error, "words", "a code book must have 2, 4, 8 ... %d words, not %zu",
                         CM_DIVERSITY_MAX_WORDS, word_count);
    if (antennas < 2 || antennas > CM_BURST_MAX_ANTENNAS)
        return CM_REFUSE(error, "words", "a word must have 2 to %d symbols", CM_BURST_MAX_ANTENNAS);
    const size_t count = word_count * (size_t)antennas;
    double power = 0, peak = 0;
    for (size_t i = 0; i < count; i++) {
        power += (double)cm_power(words[i]) / (double)count;
        peak = fmax(peak, cm_power(words[i]));
    }
    if (!(power > 0 && isfinite(power) && peak <= 4 * power)) // more would pass full scale
        return CM_REFUSE(error, "words",
                         "symbols must be finite, and at most twice their RMS level");
    *code = (cm_diversity_code){.antennas = (unsigned)antennas,
                                .bits = (unsigned)__builtin_ctzll(word_count)};
    for (size_t i = 0; i < count; i++)
        code->words[i / code->antennas][i % code->antennas] = words[i] / (float)sqrt(power);
    measure_distances(code);
    if (code->hamming_distance < 2)
        return CM_REFUSE(
            error, "words",
            "the code book gives no diversity: its Hamming distance is %u, and must be 2 or more",
            code->hamming_distance);
    return CM_OK;
}

void cm_diversity_map(const cm_diversity_code *code, const uint8_t *labels, size_t count,
                      cm_complex *symbols)
{
    for (size_t word = 0; word < count; word++)
        for (size_t i = 0; i < code->antennas; i++)
            *symbols++ = code->words[labels[word] % (1u << code->bits)][i];
}
