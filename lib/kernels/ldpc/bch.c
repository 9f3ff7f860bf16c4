// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The outer code of an LDPC word: a binary BCH code over GF(2^15), shortened, with 120 check bits
 * that correct 8 errors. It mends the few bits that the LDPC decoder may leave wrong, and tells a
 * right word from a wrong one.
 *
 * The checks are the remainder of a division by the generator, as for a CRC. They are sent
 * inverted, so that a word of zeros is no codeword. To decode:
 *
 * 1. The checks are computed again. If they agree, as they nearly always do, that is all.
 * 2. The difference, at alpha^1 to alpha^16, gives the syndromes.
 * 3. The Berlekamp-Massey algorithm finds the locator, a polynomial with a root for each error.
 * 4. Chien's search tries each bit. If it finds fewer roots than the degree, there are too many
 *    errors.
 *
 * Steps 2 to 4 are rare, so they multiply by shifts and need no tables.
 */
#include "ldpc/bch.h"

#include "core/bits.h"

/* A remainder has the coefficient of x^119 in its lowest bit, as a word's bytes have. */
enum {
    FIELD_BITS = 15,
    FIELD_POLYNOMIAL = 0x8003,
    CHECK_BITS = 8 * BCH_CHECK_BYTES,
    ROOTS = 2 * BCH_ERRORS
};

/** Times alpha to a power below 15. */
static inline unsigned shift(unsigned value, int power)
{
    const unsigned wide = value << power, over = wide >> FIELD_BITS;
    return (wide & 0x7FFF) ^ over ^ over << 1;
}

static unsigned multiply(unsigned a, unsigned b)
{
    unsigned product = 0;
    for (; b; b >>= 1, a = shift(a, 1))
        product ^= b & 1 ? a : 0;
    return product;
}

void cm_bch_init(cm_bch *self)
{
    // The generator has the roots alpha, alpha^3 ... alpha^15 and all their repeated squares.
    unsigned generator[CHECK_BITS + 1] = {1}, odd_power = 2;
    for (int degree = 0; degree < CHECK_BITS; odd_power = shift(odd_power, 2)) {
        for (unsigned i = 0, root = odd_power; i < FIELD_BITS; i++, root = multiply(root, root))
            for (int power = ++degree; power >= 0; power--)
                generator[power] =
                    multiply(generator[power], root) ^ (power ? generator[power - 1] : 0);
    }
    uint64_t taps[2] = {0};
    for (int bit = 0; bit < CHECK_BITS; bit++)
        taps[bit / 64] |= (uint64_t)generator[CHECK_BITS - 1 - bit] << bit % 64;
    cm_folder_init(&self->folder, taps, cm_simd_detect());
    for (unsigned byte = 0; byte < 256; byte++) {
        uint64_t state[2] = {byte, 0};
        for (int table = 0; table < 4; table++) {
            for (int step = 0; step < 8; step++)
                cm_divider_step(state, taps);
            memcpy(self->remainders[table][byte], state, sizeof state);
        }
    }
}

static void find_checks(const cm_bch *self, const uint8_t *data, size_t count, uint8_t *checks)
{
    uint8_t rest[CM_FOLD_ROOM + 8] = {0}; // with room for cm_bits_get()
    const size_t folded = cm_fold(&self->folder, 0, data, count, rest);
    if (folded) {
        data = rest;
        count = folded;
    }
    uint64_t low = 0, high = 0;
    size_t done = 0;
    for (; done + 4 <= count; done += 4) { // the checks behind the data leave room for the read
        const uint64_t four = low ^ cm_bits_get(data + done, 0, 32);
        low = low >> 32 | high << 32;
        high >>= 32;
        for (int i = 0; i < 4; i++) {
            const uint64_t *remainder = self->remainders[3 - i][four >> 8 * i & 0xFF];
            low ^= remainder[0];
            high ^= remainder[1];
        }
    }
    for (; done < count; done++) {
        const uint64_t *remainder = self->remainders[0][(low ^ data[done]) & 0xFF];
        low = (low >> 8 | high << 56) ^ remainder[0];
        high = high >> 8 ^ remainder[1];
    }
    for (int i = 0; i < BCH_CHECK_BYTES; i++)
        checks[i] = (uint8_t) ~((i < 8 ? low : high) >> i % 8 * 8);
}

void cm_bch_encode(const cm_bch *self, uint8_t *word, size_t bytes)
{
    find_checks(self, word, bytes - BCH_CHECK_BYTES, word + bytes - BCH_CHECK_BYTES);
}

bool cm_bch_is_word(const cm_bch *self, const uint8_t *word, size_t bytes)
{
    uint8_t expected[BCH_CHECK_BYTES];
    find_checks(self, word, bytes - BCH_CHECK_BYTES, expected);
    return memcmp(expected, word + bytes - BCH_CHECK_BYTES, BCH_CHECK_BYTES) == 0;
}

/** Berlekamp and Massey, without divisions. Returns the locator's degree. */
static int find_locator(const unsigned *syndromes, unsigned *locator)
{
    unsigned previous[ROOTS + 2] = {1}, scale = 1;
    int degree = 0;
    locator[0] = 1;
    for (int step = 0; step < ROOTS; step++) {
        unsigned discrepancy = 0, before[ROOTS + 2];
        for (int i = 0; i <= step; i++)
            discrepancy ^= multiply(locator[i], syndromes[step - i]);
        memcpy(before, locator, sizeof before);
        memmove(previous + 1, previous, sizeof previous - sizeof *previous);
        previous[0] = 0;
        for (int i = 0; i <= ROOTS; i++)
            locator[i] = multiply(locator[i], scale) ^ multiply(previous[i], discrepancy);
        if (discrepancy && 2 * degree <= step) {
            memcpy(previous, before, sizeof before);
            degree = step + 1 - degree;
            scale = discrepancy;
        }
    }
    return degree;
}

int cm_bch_decode(const cm_bch *self, uint8_t *word, size_t bytes)
{
    uint8_t expected[BCH_CHECK_BYTES];
    const uint8_t *checks = word + bytes - BCH_CHECK_BYTES;
    find_checks(self, word, bytes - BCH_CHECK_BYTES, expected);
    if (memcmp(expected, checks, BCH_CHECK_BYTES) == 0)
        return 0;
    unsigned syndromes[ROOTS] = {0}, locator[ROOTS + 2] = {0};
    for (int bit = 0; bit < CHECK_BITS; bit++)
        for (int i = 0; i < ROOTS; i++)
            syndromes[i] = shift(shift(syndromes[i], i / 2 + 1), (i + 1) / 2) ^
                           ((expected[bit / 8] ^ checks[bit / 8]) >> bit % 8 & 1);
    const int degree = find_locator(syndromes, locator);
    if (degree > BCH_ERRORS)
        return CM_EDECODE;

    // The locator backwards has the roots alpha^p, for the errors p bits before the end.
    size_t places[BCH_ERRORS];
    int found = 0;
    for (size_t place = 8 * bytes; place-- && found < degree;) {
        unsigned sum = 0;
        for (int i = 0; i <= degree; i++) {
            sum ^= locator[i];
            locator[i] = shift(locator[i], degree - i);
        }
        if (!sum)
            places[found++] = place;
    }
    if (found < degree)
        return CM_EDECODE;
    for (int i = 0; i < found; i++)
        word[places[i] / 8] ^= (uint8_t)(1 << places[i] % 8);
    return found;
}
