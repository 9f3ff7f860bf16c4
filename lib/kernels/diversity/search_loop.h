// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* The compiler vectorises this loop across the words, for whichever instruction set includes it. */

#include "core/maths.h"
#include "diversity/search.h"

static void search_words(const cm_diversity_code *code, const cm_diversity_sums *restrict sums,
                         int32_t *restrict labels)
{
    float best[DIVERSITY_RUN];
    for (int w = 0; w < DIVERSITY_RUN; w++) {
        best[w] = -INFINITY;
        labels[w] = 0;
    }
    for (int32_t label = 0; label < 1 << code->bits; label++) {
        float metric[DIVERSITY_RUN] = {0};
        for (size_t i = 0; i < code->antennas; i++) {
            const cm_complex symbol = code->words[label][i];
            const float x = crealf(symbol), y = cimagf(symbol), half = cm_power(symbol) / 2;
            for (int w = 0; w < DIVERSITY_RUN; w++)
                metric[w] +=
                    sums->real[i][w] * x + sums->imaginary[i][w] * y - sums->power[i][w] * half;
        }
        for (int w = 0; w < DIVERSITY_RUN; w++) {
            const int32_t better = -(metric[w] > best[w]);
            labels[w] = (label & better) | (labels[w] & ~better);
            best[w] = metric[w] > best[w] ? metric[w] : best[w];
        }
    }
}
