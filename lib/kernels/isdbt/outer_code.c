// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * ISDB-T's outer code and energy dispersal (ARIB STD-B31). A packet of 188 bytes gets 16
 * Reed-Solomon check bytes, and all but its sync byte is scrambled by a sequence that restarts with
 * each frame. On the air a unit of 204 bytes ends with the sync byte of the next packet, so the
 * decoder puts the known sync byte first, descrambles, and lets rs/decoder.c correct the word.
 */
#include "isdbt/outer_code.h"

#include <codedmod/rs.h>

#include "core/bits.h"
#include "core/memory.h"
#include "scrambler/sequence.h"
#include "transport/packet.h"

#include <stdlib.h>

enum {
    WORD = CM_ISDBT_WORD_BYTES,
    SEQUENCE_BYTES = (1 << 15) - 1, // after which it repeats
    /* Correcting all 8 would pass one hopeless word in 300,000 as good; 7 passes one in 2 billion.
     */
    TRUSTED_CORRECTIONS = 7,
};

struct cm_isdbt_outer_code {
    cm_rs *rs;
    uint8_t sequence[SEQUENCE_BYTES + WORD];
};

cm_isdbt_outer_code *cm_isdbt_outer_code_create(void)
{
    const cm_rs_config config = {.length = WORD, .data_length = TS_PACKET_BYTES};
    cm_isdbt_outer_code *self = cm_alloc(1, sizeof *self);
    if (!self || cm_rs_create(&config, &self->rs, NULL) != CM_OK) {
        free(self);
        return NULL;
    }
    cm_scrambler_sequence(self->sequence, sizeof self->sequence);
    return self;
}

void cm_isdbt_outer_code_destroy(cm_isdbt_outer_code *self)
{
    if (self)
        cm_rs_destroy(self->rs);
    free(self);
}

static void scramble(const cm_isdbt_outer_code *self, size_t number, const uint8_t *restrict in,
                     uint8_t *restrict out)
{
    const uint8_t *sequence = self->sequence + number * WORD % SEQUENCE_BYTES;
    for (size_t i = 0; i < WORD - 1; i++)
        out[i] = in[i] ^ sequence[i];
}

void cm_isdbt_outer_encode(cm_isdbt_outer_code *self, size_t number, const uint8_t *packet,
                           uint8_t *unit)
{
    uint8_t word[WORD];
    cm_rs_encode(self->rs, packet, word);
    scramble(self, number, word + 1, unit);
    unit[WORD - 1] = TS_SYNC_BYTE;
}

static int bits_changed(const cm_isdbt_outer_code *self, size_t number, const uint8_t *unit,
                        const uint8_t *word)
{
    uint8_t received[WORD] = {TS_SYNC_BYTE};
    scramble(self, number, unit, received + 1);
    return (int)cm_bits_differing(received, word, 8 * WORD);
}

int cm_isdbt_outer_decode(cm_isdbt_outer_code *self, size_t number, const uint8_t *unit,
                          uint8_t *packet)
{
    uint8_t word[WORD] = {TS_SYNC_BYTE};
    scramble(self, number, unit, word + 1);
    const int changed = cm_rs_decode(self->rs, word, NULL, 0);
    memcpy(packet, word, TS_PACKET_BYTES);
    if (changed >= 0 && changed <= TRUSTED_CORRECTIONS && *word == TS_SYNC_BYTE)
        return changed ? bits_changed(self, number, unit, word) : 0;
    packet[0] = TS_SYNC_BYTE;
    packet[1] |= TS_ERROR_BIT;
    return CM_EDECODE;
}
