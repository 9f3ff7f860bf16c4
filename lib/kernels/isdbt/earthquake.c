// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * Japan's earthquake warning is a word like TMCC's, on the AC carriers of the centre segment:
 *
 *     B1-16 sync word   B17-18 00 for a warning   B19-20 update   B21-23 kind   B24-54 time
 *     B55 page   B56-111 the page   B112-121 CRC of B21-111   B122-203 parity of B17-121
 *
 * Stations may put anything else on AC, and some leave it unmodulated, which reads as a code word
 * of zeros. So the sync word, the parity and the CRC must all agree.
 */
#include "isdbt/earthquake.h"

#include "isdbt/signalling_code.h"
#include "isdbt/tmcc.h"

#include <string.h>

enum {
    FIRST_CODED = 17,
    FIRST_CHECKED = 21,
    CRC_END = 122,
    CRC_BITS = 10,
    CRC_GENERATOR = 0x633, // x^10 + x^9 + x^5 + x^4 + x + 1
    LAST_WARNING_KIND = 3,
};

static bool crc_agrees(const uint8_t *word)
{
    unsigned remainder = 0;
    for (int bit = FIRST_CHECKED; bit < CRC_END; bit++) {
        remainder = remainder << 1 | word[bit];
        if (remainder >> CRC_BITS)
            remainder ^= CRC_GENERATOR;
    }
    return remainder == 0;
}

static unsigned field(const uint8_t **cursor, int bits)
{
    return (unsigned)cm_isdbt_get_bits(cursor, bits);
}

/** A bit that is 1 for south or west, and then tenths of a degree. */
static double degrees(const uint8_t **cursor, int bits)
{
    const double sign = field(cursor, 1) ? -1 : 1;
    return sign * field(cursor, bits) / 10;
}

static void read_areas(cm_isdbt_earthquake *self, const uint8_t *bits)
{
    self->areas = 0;
    for (int area = 0; area < CM_ISDBT_EARTHQUAKE_AREAS; area++)
        self->areas |= (uint64_t)!bits[area] << area;
}

static void read_epicentre(cm_isdbt_earthquake *self, const uint8_t *cursor)
{
    cursor += 2; // B56 and B57
    self->has_epicentre = true;
    self->id = field(&cursor, 9);
    self->cancelled = field(&cursor, 1);
    self->latitude_degrees = degrees(&cursor, 10);
    self->longitude_degrees = degrees(&cursor, 11);
    self->depth_km = field(&cursor, 10);
}

void cm_isdbt_earthquake_follow(cm_isdbt_earthquake *self, const uint8_t *bits)
{
    uint8_t word[CM_ISDBT_FRAME_SYMBOLS];
    memcpy(word, bits, sizeof word);
    if (!cm_isdbt_tmcc_has_sync_word(word)) {
        self->active = false;
        return;
    }
    if (!cm_isdbt_signalling_decode(word, FIRST_CODED) || !crc_agrees(word))
        return; // damage changes nothing
    const uint8_t *cursor = word + FIRST_CODED;
    const unsigned flag = field(&cursor, 2), update = field(&cursor, 2), kind = field(&cursor, 3);
    self->active = flag == 0 && kind <= LAST_WARNING_KIND;
    if (!self->active)
        return;
    const unsigned time = field(&cursor, 31);
    if (update != self->update || kind != self->kind) // the other page is out of date
        *self = (cm_isdbt_earthquake){.active = true, .frames = self->frames};
    self->frames++;
    self->update = update;
    self->kind = kind;
    self->time = time;
    if (field(&cursor, 1))
        read_epicentre(self, cursor);
    else
        read_areas(self, cursor);
}
