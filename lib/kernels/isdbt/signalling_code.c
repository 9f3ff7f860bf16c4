// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The code of TMCC and of the earthquake warning: the (273, 191) difference-set cyclic code,
 * shortened (ARIB STD-B31). It is decoded by one step of majority logic, and corrects 8 errors.
 *
 * Bit t is the coefficient of x^(203 - t). Every cyclic shift of a perfect difference set is a
 * parity check, so each bit lies in 17 checks that share no other bit, and the majority of them
 * decides it. A division by the generator then tells whether the result is a codeword.
 */
#include "isdbt/signalling_code.h"

#include <string.h>

enum {
    BITS = CM_ISDBT_FRAME_SYMBOLS,
    PARITY_AT = BITS - ISDBT_PARITY_BITS,
    CODE_LENGTH = 273, // before shortening
    CHECKS = 17,       // on each bit, and the bits in each check
};

/** Divides by the generator, which leaves the remainder in the parity bits. */
static void divide(uint8_t *word, int first)
{
    static const uint8_t GENERATOR[] = {82, 77, 76, 71, 67, 66, 56, 52, 48,
                                        40, 36, 34, 24, 22, 18, 10, 4,  0};
    for (int bit = first; bit < PARITY_AT; bit++)
        if (word[bit])
            for (size_t i = 0; i < sizeof GENERATOR; i++)
                word[bit + ISDBT_PARITY_BITS - GENERATOR[i]] ^= 1;
}

void cm_isdbt_signalling_encode(uint8_t *word, int first)
{
    uint8_t remainder[BITS] = {0};
    memcpy(remainder, word, PARITY_AT);
    divide(remainder, first);
    memcpy(word + PARITY_AT, remainder + PARITY_AT, ISDBT_PARITY_BITS);
}

static void flip_by_majority(uint8_t *word, int first)
{
    static const uint8_t SET[CHECKS] = {5,  10,  20,  39,  40,  47,  78,  80, 91,
                                        94, 103, 139, 156, 160, 182, 188, 206};
    uint8_t failed[CODE_LENGTH] = {0};
    for (int power = 0; power < BITS - first; power++)
        for (int i = 0; i < CHECKS; i++)
            failed[(power + CODE_LENGTH - SET[i]) % CODE_LENGTH] ^= word[BITS - 1 - power];
    for (int power = 0; power < BITS - first; power++) {
        int votes = 0;
        for (int i = 0; i < CHECKS; i++)
            votes += failed[(power + CODE_LENGTH - SET[i]) % CODE_LENGTH];
        word[BITS - 1 - power] ^= votes > CHECKS / 2;
    }
}

bool cm_isdbt_signalling_decode(uint8_t *word, int first)
{
    uint8_t remainder[BITS];
    flip_by_majority(word, first);
    memcpy(remainder, word, BITS);
    divide(remainder, first);
    return !memchr(remainder + PARITY_AT, 1, ISDBT_PARITY_BITS);
}
