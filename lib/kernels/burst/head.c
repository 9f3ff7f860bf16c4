// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/head.h"

#include <codedmod/multilevel.h>

#include "core/bytes.h"
#include "core/crc32.h"
#include "core/maths.h"
#include "core/memory.h"
#include "scrambler/sequence.h"

#include <stdlib.h>

enum { FORMAT_VERSION = 1, CHECKED_BYTES = 11, WORD_BYTES = CHECKED_BYTES + 2 };

struct cm_head_codec {
    cm_multilevel *code;
    cm_crc32_tables crc;
    float signs[CM_BURST_HEAD_SYMBOLS]; // the preamble, and then what whitens the header
};

void cm_burst_preamble(float *symbols)
{
    unsigned coming = 1; // the sequence of x^6 + x^5 + 1, and a last 0 that balances it
    for (int i = 0; i < BURST_SEGMENT_SYMBOLS; i++) {
        symbols[i] = symbols[i + BURST_SEGMENT_SYMBOLS] = i < 63 && coming & 1 ? -1 : 1;
        symbols[i + 2 * BURST_SEGMENT_SYMBOLS] = -symbols[i];
        coming = coming >> 1 | ((coming ^ coming >> 1) & 1) << 5;
    }
}

cm_head_codec *cm_head_codec_create(void)
{
    const cm_multilevel_config config = {
        .constellation = "bpsk", .levels = "rs(20,13)", .erasures = CM_ERASURES_RETRIES};
    cm_head_codec *self = cm_alloc(1, sizeof *self);
    if (!self || cm_multilevel_create(&config, &self->code, NULL) != CM_OK) {
        free(self);
        return NULL;
    }
    cm_crc32_init(&self->crc);
    cm_burst_preamble(self->signs);
    uint8_t sequence[BURST_HEADER_SYMBOLS];
    cm_scrambler_sequence(sequence, sizeof sequence);
    for (int i = 0; i < BURST_HEADER_SYMBOLS; i++)
        self->signs[BURST_PREAMBLE_SYMBOLS + i] = sequence[i] >> 7 ? -1 : 1;
    return self;
}

void cm_head_codec_destroy(cm_head_codec *self)
{
    if (self)
        cm_multilevel_destroy(self->code);
    free(self);
}

void cm_head_encode(cm_head_codec *self, const cm_burst_header *header, unsigned antenna,
                    cm_complex *symbols)
{
    uint8_t word[WORD_BYTES], *cursor = word;
    cm_put_field(&cursor, FORMAT_VERSION << 4 | (header->system & 15), 1);
    cm_put_field(&cursor, header->mode, 2);
    cm_put_field(&cursor, header->sequence, 2);
    cm_put_field(&cursor,
                 (header->antennas - 1) << 22 | antenna << 20 | (unsigned)header->piece << 19 |
                     header->bytes,
                 3);
    cm_put_field(&cursor, header->symbols, 3);
    cm_put_field(&cursor, cm_crc32(&self->crc, word, CHECKED_BYTES), 2);
    cm_multilevel_encode(self->code, word, symbols + BURST_PREAMBLE_SYMBOLS);
    for (int i = 0; i < CM_BURST_HEAD_SYMBOLS; i++)
        symbols[i] = i < BURST_PREAMBLE_SYMBOLS ? self->signs[i]
                                                : CMPLXF(0, self->signs[i] * crealf(symbols[i]));
}

cm_status cm_head_decode(cm_head_codec *self, const cm_complex *points, bool inverted,
                         cm_burst_header *header, unsigned *antenna)
{
    cm_complex bits[BURST_HEADER_SYMBOLS];
    for (int i = 0; i < BURST_HEADER_SYMBOLS; i++)
        bits[i] =
            cimagf(points[i]) * self->signs[BURST_PREAMBLE_SYMBOLS + i] * (inverted ? -1.f : 1.f);
    uint8_t word[WORD_BYTES];
    const uint8_t *cursor = word + CHECKED_BYTES;
    if (cm_multilevel_decode(self->code, bits, NULL, word) == CM_FAILED ||
        cm_get_field(&cursor, 2) != (cm_crc32(&self->crc, word, CHECKED_BYTES) & 0xFFFF))
        return CM_EDECODE;

    cursor = word + 1;
    header->system = word[0] & 15;
    header->mode = (uint16_t)cm_get_field(&cursor, 2);
    header->sequence = (uint16_t)cm_get_field(&cursor, 2);
    const unsigned packed = (unsigned)cm_get_field(&cursor, 3);
    header->antennas = (packed >> 22) + 1;
    *antenna = packed >> 20 & 3;
    header->piece = packed >> 19 & 1;
    header->bytes = packed & 0x7FFFF;
    header->symbols = (size_t)cm_get_field(&cursor, 3);
    const bool possible = *antenna < header->antennas &&
                          header->bytes <= CM_BURST_MAX_PAYLOAD_BYTES &&
                          header->symbols <= CM_BURST_MAX_SYMBOLS;
    return word[0] >> 4 == FORMAT_VERSION && possible ? CM_OK : CM_EFORMAT;
}
