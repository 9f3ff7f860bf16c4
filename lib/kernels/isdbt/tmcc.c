// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/tmcc.h"

#include "isdbt/signalling_code.h"

#include <string.h>

enum {
    BITS = CM_ISDBT_FRAME_SYMBOLS,
    SYNC_WORD = 0x35EE,
    FIRST_CODED = 20,
    SYNC_ERRORS = 3,
    UNUSED_LAYER = 0x1FFF,
};

static void put_bits(uint8_t **cursor, unsigned value, int count)
{
    while (count--)
        *(*cursor)++ = value >> count & 1;
}

static unsigned get_bits(const uint8_t **cursor, int count)
{
    return (unsigned)cm_isdbt_get_bits(cursor, count);
}

static void put_settings(uint8_t **cursor, const cm_isdbt_settings *settings)
{
    put_bits(cursor, settings->partial, 1);
    for (unsigned i = 0; i < CM_ISDBT_MAX_LAYERS; i++) {
        const cm_isdbt_layer *layer = &settings->layers[i];
        if (i >= settings->layer_count) {
            put_bits(cursor, UNUSED_LAYER, 13);
            continue;
        }
        const unsigned units = layer->interleaving / (8 >> settings->mode); // 0, 1, 2 or 4
        put_bits(cursor, layer->modulation, 3);
        put_bits(cursor, layer->code_rate, 3);
        put_bits(cursor, units == 4 ? 3 : units, 3);
        put_bits(cursor, layer->segments, 4);
    }
}

void cm_isdbt_tmcc_encode(const cm_isdbt_tmcc *tmcc, bool differential, uint8_t *bits)
{
    uint8_t *cursor = bits;
    put_bits(&cursor, 0, 1);
    put_bits(&cursor, tmcc->odd_frame ? ~(unsigned)SYNC_WORD : SYNC_WORD, TMCC_SYNC_BITS);
    put_bits(&cursor, differential ? 7 : 0, 3);
    put_bits(&cursor, 0, 2); // television
    put_bits(&cursor, tmcc->countdown, 4);
    put_bits(&cursor, tmcc->alarm, 1);
    put_settings(&cursor, &tmcc->current);
    put_settings(&cursor, &tmcc->next);
    put_bits(&cursor, ~0u, 15);
    cm_isdbt_signalling_encode(bits, FIRST_CODED);
}

int cm_isdbt_tmcc_sync_distance(const uint8_t *bits)
{
    bits++;
    return __builtin_popcount(get_bits(&bits, TMCC_SYNC_BITS) ^ SYNC_WORD);
}

bool cm_isdbt_tmcc_has_sync_word(const uint8_t *bits)
{
    const int distance = cm_isdbt_tmcc_sync_distance(bits);
    return distance <= SYNC_ERRORS || distance >= TMCC_SYNC_BITS - SYNC_ERRORS;
}

/** Leaves mode and guard as they are. */
static bool get_settings(const uint8_t **cursor, cm_isdbt_settings *settings)
{
    settings->partial = get_bits(cursor, 1);
    for (unsigned i = 0; i < CM_ISDBT_MAX_LAYERS; i++) {
        const unsigned field = get_bits(cursor, 13), length_code = field >> 4 & 7;
        if (field >> 10 != 7 && (field & 15) != 15)
            settings->layers[settings->layer_count++] =
                (cm_isdbt_layer){.segments = field & 15,
                                 .modulation = field >> 10,
                                 .code_rate = field >> 7 & 7,
                                 .interleaving = (1u << length_code >> 1) * (8 >> settings->mode)};
    }
    return cm_isdbt_settings_check(settings, NULL) == CM_OK;
}

cm_status cm_isdbt_tmcc_decode(const uint8_t *bits, unsigned mode, unsigned guard_divisor,
                               cm_isdbt_tmcc *tmcc)
{
    uint8_t word[BITS];
    memcpy(word, bits, BITS);
    if (!cm_isdbt_signalling_decode(word, FIRST_CODED) ||
        !memchr(word + FIRST_CODED, 1, BITS - FIRST_CODED))
        return CM_EDECODE;

    tmcc->odd_frame = cm_isdbt_tmcc_sync_distance(word) > TMCC_SYNC_BITS / 2;
    return cm_isdbt_tmcc_parse(word + FIRST_CODED, mode, guard_divisor, tmcc);
}

void cm_isdbt_tmcc_count_down(cm_isdbt_tmcc *tmcc)
{
    if (tmcc->countdown == 0)
        tmcc->current = tmcc->next;
    if (tmcc->countdown != TMCC_NO_COUNTDOWN)
        tmcc->countdown = (tmcc->countdown + TMCC_NO_COUNTDOWN) % 16;
}

cm_status cm_isdbt_tmcc_parse(const uint8_t *cursor, unsigned mode, unsigned guard_divisor,
                              cm_isdbt_tmcc *tmcc)
{
    if (get_bits(&cursor, 2) != 0)
        return CM_EFORMAT;
    tmcc->countdown = get_bits(&cursor, 4);
    tmcc->alarm = get_bits(&cursor, 1);
    tmcc->current = tmcc->next = (cm_isdbt_settings){.mode = mode, .guard_divisor = guard_divisor};
    if (!get_settings(&cursor, &tmcc->current))
        return CM_EFORMAT;
    if (!get_settings(&cursor, &tmcc->next))
        tmcc->next = tmcc->current;
    return CM_OK;
}
