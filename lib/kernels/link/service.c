// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/service.h"

#include <codedmod/multilevel.h>

#include "core/bytes.h"
#include "core/crc32.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    FORMAT_VERSION = 1,
    WORD_BYTES = 48,
    CHECKED_BYTES = WORD_BYTES - 4,
    CODE_BITS = 720,
    AXES = 2 * LINK_SERVICE_SYMBOLS * CM_LINK_CARRIERS, // each carries a copy of one code bit
};
enum { FLAG_FIRST = 1, FLAG_LAST = 2, FLAG_TRANSPORT_STREAM = 4 };

struct cm_link_service_codec {
    cm_multilevel *code;
    cm_crc32_tables crc;
    uint16_t bit_of_axis[AXES];
    cm_complex bits[CODE_BITS];
};

cm_link_service_codec *cm_link_service_codec_create(void)
{
    const cm_multilevel_config config = {
        .constellation = "bpsk", .levels = "rs(80,48)", .erasures = CM_ERASURE_RETRIES};
    cm_link_service_codec *self = cm_alloc(1, sizeof *self);
    if (!self || cm_multilevel_create(&config, &self->code, NULL) != CM_OK) {
        free(self);
        return NULL;
    }
    cm_crc32_init(&self->crc);
    // Unequal shifts between the copies, so that no echo fades all copies of a bit.
    for (int axis = 0; axis < AXES; axis++) {
        const int copy = axis / CODE_BITS;
        self->bit_of_axis[axis] = (uint16_t)((101 * axis + 53 * copy * copy) % CODE_BITS);
    }
    return self;
}

void cm_link_service_codec_destroy(cm_link_service_codec *self)
{
    if (self)
        cm_multilevel_destroy(self->code);
    free(self);
}

static void modulate(cm_link_service_codec *self, const uint8_t *word, cm_link_symbol *points)
{
    float *axes = (float *)points;
    cm_multilevel_encode(self->code, word, self->bits);
    for (int axis = 0; axis < AXES; axis++)
        axes[axis] = crealf(self->bits[self->bit_of_axis[axis]]) * (float)M_SQRT1_2;
}

uint32_t cm_link_service_encode(cm_link_service_codec *self, const cm_link_service *service,
                                cm_link_symbol *points)
{
    const cm_piece *piece = &service->piece;
    uint8_t word[WORD_BYTES] = {0}, *cursor = word;
    cm_put_field(&cursor, FORMAT_VERSION, 1);
    cm_put_field(&cursor, service->profile, 1);
    cm_put_field(&cursor,
                 (piece->offset ? 0 : FLAG_FIRST) | (piece->last ? FLAG_LAST : 0) |
                     (piece->transport_stream ? FLAG_TRANSPORT_STREAM : 0),
                 1);
    cm_put_field(&cursor, service->counter, 4);
    cm_put_field(&cursor, piece->stream_id, 4);
    cm_put_field(&cursor, piece->offset, 6);
    cm_put_field(&cursor, piece->length, 3);
    cm_put_field(&cursor, service->payload_crc, 4);
    memcpy(cursor, service->user_bytes, CM_LINK_USER_BYTES);

    const uint32_t crc = cm_crc32(&self->crc, word, CHECKED_BYTES);
    cursor = word + CHECKED_BYTES;
    cm_put_field(&cursor, crc, 4);
    modulate(self, word, points);
    return crc;
}

static cm_status parse(const uint8_t *cursor, cm_link_service *service)
{
    if (cm_get_field(&cursor, 1) != FORMAT_VERSION)
        return CM_EFORMAT;
    service->profile = (unsigned)cm_get_field(&cursor, 1);
    const uint64_t flags = cm_get_field(&cursor, 1);
    service->piece.last = flags & FLAG_LAST;
    service->piece.transport_stream = flags & FLAG_TRANSPORT_STREAM;
    service->counter = (uint32_t)cm_get_field(&cursor, 4);
    service->piece.stream_id = (uint32_t)cm_get_field(&cursor, 4);
    service->piece.offset = cm_get_field(&cursor, 6);
    service->piece.length = (size_t)cm_get_field(&cursor, 3);
    service->payload_crc = (uint32_t)cm_get_field(&cursor, 4);
    memcpy(service->user_bytes, cursor, CM_LINK_USER_BYTES);

    const cm_link_profile *profile = cm_link_profile_at(service->profile);
    return profile && service->piece.length <= profile->frame_bytes ? CM_OK : CM_EFORMAT;
}

cm_status cm_link_service_decode(cm_link_service_codec *self, cm_link_symbol *points,
                                 cm_link_service *service, uint32_t *crc)
{
    const float *axes = (const float *)points;
    memset(self->bits, 0, sizeof self->bits);
    for (int axis = 0; axis < AXES; axis++)
        self->bits[self->bit_of_axis[axis]] += axes[axis];

    uint8_t word[WORD_BYTES];
    cm_multilevel_decode(self->code, self->bits, NULL, word);
    const uint8_t *cursor = word + CHECKED_BYTES;
    *crc = cm_crc32(&self->crc, word, CHECKED_BYTES);
    if (cm_get_field(&cursor, 4) != *crc)
        return CM_EDECODE;
    modulate(self, word, points);
    return parse(word, service);
}
