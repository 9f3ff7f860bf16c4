// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Soft decoding of the inner code of a concatenated level: each Reed-Solomon symbol of q bits, with
 * one parity bit.
 *
 * A soft value's sign is the likelier bit, and its magnitude says how much likelier. A candidate's
 * distance is the sum of the magnitudes that it contradicts, and the least distance is the most
 * likely.
 *
 * - Decoding is Wagner's rule, which is exact for one parity check: take the signs, and if the
 *   parity fails, flip the weakest bit.
 * - A symbol's margin is the distance of the runner-up less that of the winner. With the two
 *   weakest magnitudes a <= b, it is a + b if the parity holds, and b - a if not. The outer decoder
 *   erases the symbols with the least margins.
 * - To judge a word that the outer decoder has found, it helps to know how many sequences of
 *   symbols lie at least as near, its "rivals". The fewer there are, the less likely it is that one
 *   of them is a codeword by chance. rivals_bound() limits their number without listing them: its
 *   sum over all sequences is a product over the symbols.
 */
#include "multilevel/inner.h"

#include "core/maths.h"

#include <float.h>

void cm_inner_init(cm_inner *self, int symbol_bits, int symbols)
{
    self->symbol_bits = symbol_bits;
    self->symbols = symbols;
    for (unsigned symbol = 0; symbol < 1u << symbol_bits; symbol++)
        self->word_of[symbol] = (uint16_t)(symbol | !__builtin_parity(symbol) << symbol_bits);
}

enum { BATCH = 6 }; // inner words in one field of packed bits

/** This and decode_symbols() are inlined with a constant q of 8, which makes every shift constant.
 */
static inline void encode_symbols(const cm_inner *self, int q, const uint8_t *symbols,
                                  uint8_t *bits, size_t at)
{
    const int count = self->symbols;
    int i = 0;
    for (; i + BATCH <= count; i += BATCH, at += BATCH * (q + 1)) {
        uint64_t field = 0;
        for (int j = 0; j < BATCH; j++)
            field |= (uint64_t)self->word_of[symbols[i + j]] << j * (q + 1);
        cm_bits_append(bits, at, field);
    }
    for (; i < count; i++, at += q + 1)
        cm_bits_append(bits, at, self->word_of[symbols[i]]);
}

void cm_inner_encode(const cm_inner *self, const uint8_t *symbols, const cm_level_word *word)
{
    if (self->symbol_bits == 8)
        encode_symbols(self, 8, symbols, word->bits, word->bits_at);
    else
        encode_symbols(self, self->symbol_bits, symbols, word->bits, word->bits_at);
}

static inline int weakest_bit(const float *soft, int count)
{
    // Magnitudes order as their bit patterns do; with the index below them, a minimum finds both.
    uint64_t least = UINT64_MAX;
    for (int bit = 0; bit < count; bit++) {
        uint32_t pattern;
        memcpy(&pattern, &soft[bit], sizeof pattern);
        least = CM_MIN(least, (uint64_t)(pattern << 1) << 4 | (uint64_t)bit);
    }
    return (int)(least & 15);
}

static inline void decode_symbols(const cm_inner *self, int q, const cm_level_word word,
                                  uint8_t *symbols)
{
    const int count = self->symbols, width = q + 1;
    const unsigned mask = (1u << q) - 1;
    uint64_t firsts = 0;
    for (int j = 0; j < BATCH; j++)
        firsts |= UINT64_C(1) << j * width;

    for (int i = 0; i < count; i += BATCH) {
        const size_t at = word.bits_at + (size_t)i * width;
        const uint64_t field = cm_bits_get(word.bits, at, 56);
        uint64_t parities = field;
        for (int bit = 1; bit < width; bit++)
            parities ^= field >> bit;
        for (int j = 0; j < BATCH; j++)
            symbols[i + j] = (uint8_t)(field >> j * width & mask);
        for (uint64_t even = ~parities & firsts; even; even &= even - 1) {
            const int offset = __builtin_ctzll(even), position = i + offset / width;
            if (position >= count)
                break;
            const int bit = weakest_bit(word.soft + position * width, width);
            symbols[position] ^= (uint8_t)(1u << bit & mask);
            cm_bit_flip(word.bits, at + offset + bit, 1);
        }
    }
}

void cm_inner_decode(const cm_inner *self, const cm_level_word *word, uint8_t *symbols)
{
    if (self->symbol_bits == 8)
        decode_symbols(self, 8, *word, symbols);
    else
        decode_symbols(self, self->symbol_bits, *word, symbols);
}

void cm_inner_amend(const cm_inner *self, const cm_level_word *word, int position, uint8_t change)
{
    const size_t at = word->bits_at + (size_t)position * (self->symbol_bits + 1);
    const unsigned flips = (unsigned)(self->word_of[change] ^ self->word_of[0]) << at % 8;
    word->bits[at / 8] ^= (uint8_t)flips;
    word->bits[at / 8 + 1] ^= (uint8_t)(flips >> 8);
}

void cm_inner_weigh(cm_inner *self, const float *soft)
{
    const int width = self->symbol_bits + 1;
    float total = 0;
    for (int i = 0; i < self->symbols; i++, soft += width) {
        unsigned signs = 0;
        float sum = 0;
        for (int bit = 0; bit < width; bit++) {
            signs |= (unsigned)(soft[bit] < 0) << bit;
            sum += self->strength[bit][i] = fabsf(soft[bit]);
        }
        self->signs[i] = (uint16_t)signs;
        total += sum;
    }
    self->mean_strength = total / (float)(self->symbols * width);
}

void cm_inner_rank(const cm_inner *self, int count, uint8_t *positions, float *margins)
{
    float least[CM_INNER_MAX_SYMBOLS], second[CM_INNER_MAX_SYMBOLS];
    for (int i = 0; i < self->symbols; i++)
        least[i] = second[i] = FLT_MAX;
    for (int bit = 0; bit <= self->symbol_bits; bit++) {
        for (int i = 0; i < self->symbols; i++) {
            const float strength = self->strength[bit][i], larger = CM_MAX(least[i], strength);
            second[i] = CM_MIN(second[i], larger);
            least[i] = CM_MIN(least[i], strength);
        }
    }
    for (int i = 0; i < self->symbols; i++) {
        // The runner-up flips both weak bits if parity holds, and else the other one.
        const float margin =
            second[i] + least[i] * (float)(2 * __builtin_parity(self->signs[i]) - 1);
        int place = CM_MIN(i, count);
        for (; place > 0 && margins[place - 1] > margin; place--) {
            if (place < count) {
                margins[place] = margins[place - 1];
                positions[place] = positions[place - 1];
            }
        }
        if (place < count) {
            margins[place] = margin;
            positions[place] = (uint8_t)i;
        }
    }
}

float cm_inner_distance(const cm_inner *self, int position, uint8_t symbol)
{
    float sum = 0;
    for (unsigned flips = self->word_of[symbol] ^ self->signs[position]; flips; flips &= flips - 1)
        sum += self->strength[__builtin_ctz(flips)][position];
    return sum;
}

/** At least 2^-x for x >= 0, and within 1% of it down to 2^-60. The compiler can vectorise it. */
static inline float half_to_the(float x)
{
    int32_t pattern;
    memcpy(&pattern, &x, sizeof pattern);
    pattern = CM_MIN(pattern, 0x42700000); // 60.f
    memcpy(&x, &pattern, sizeof x);
    const int32_t whole = (int32_t)x;
    const float part = x - (float)whole;
    float scale;
    pattern = (127 - whole) << 23;
    memcpy(&scale, &pattern, sizeof scale);
    // A parabola through 2^-part at 0 and at 1, and above it in between.
    return scale * (1 - part * (0.653f - 0.153f * part));
}

/** Chernoff: for any slope > 0, the count is at most the sum of 2^(slope * (distance - theirs)). */
static float rivals_bound(const cm_inner *self, double distance, float slope)
{
    float even[CM_INNER_MAX_SYMBOLS], odd[CM_INNER_MAX_SYMBOLS]; // by the number of flips
    for (int i = 0; i < self->symbols; i++) {
        even[i] = 1;
        odd[i] = 0;
    }
    for (int bit = 0; bit <= self->symbol_bits; bit++) {
        for (int i = 0; i < self->symbols; i++) {
            const float flip = half_to_the(slope * self->strength[bit][i]), was_even = even[i];
            even[i] += odd[i] * flip;
            odd[i] += was_even * flip;
        }
    }
    const float *const sums[2] = {odd, even};
    double bound = slope * distance, product = 1;
    for (int i = 0; i < self->symbols; i++) {
        product *= sums[__builtin_parity(self->signs[i])][i];
        if (i % 16 == 15) { // before the product can underflow
            bound += log2(product);
            product = 1;
        }
    }
    return (float)(bound + log2(product));
}

float cm_inner_rivals_log2(const cm_inner *self, double distance, float enough)
{
    // Any slope gives a true bound, so these decide only how tight it is and how soon it is found.
    enum { MAX_STEPS = 12 };
    const float first_slope = 10, step_ratio = 1.4f;
    const float least_strength = 1e-33f; // the slope of a weaker word could overflow
    if (self->mean_strength < least_strength)
        return (float)(self->symbols * self->symbol_bits);

    // The bound is convex in the slope. Walk downhill from what suits a signal near its threshold.
    float slope = first_slope / self->mean_strength, ratio = step_ratio;
    float best = rivals_bound(self, distance, slope);
    for (int step = 0; step < MAX_STEPS && best > enough; step++) {
        const float bound = rivals_bound(self, distance, slope * ratio);
        if (bound < best) {
            best = bound;
            slope *= ratio;
        } else if (step == 0) {
            ratio = 1 / ratio;
        } else {
            break;
        }
    }
    return best;
}
