// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/service_word.h"

#include "core/bytes.h"

#include <string.h>

enum { FLAG_FIRST = 1, FLAG_LAST = 2, FLAG_TRANSPORT_STREAM = 4 }; // of version 1

/* Version 3 is version 2 with two more flags, and is sent only while one of them is set. */
enum {
    PART_DATAGRAMS = 1 << 19,
    PART_LIVE = 1 << 20,
    PART_LAST = 1 << 21,
    PART_TRANSPORT_STREAM = 1 << 22,
    PART_IDLE = 1 << 23
};

static bool needs_version_3(const cm_link_service *service)
{
    const cm_piece *first = &service->parts[0].piece, *second = &service->parts[1].piece;
    return first->live || first->datagrams || second->live || second->datagrams;
}

/* Version 4 is version 3 with a block code, and is sent only by frames that can have one. */
static bool can_have_block_code(const cm_link_layout *layout)
{
    return layout->antennas == 2 && !cm_link_shape_of(layout).differential;
}

bool cm_link_service_is_block_coded(const uint8_t *word, const cm_link_layout *layout)
{
    return word[0] >= 4 && can_have_block_code(layout);
}

static unsigned version_for(const cm_link_service *service)
{
    if (cm_link_uses_own_profile(&service->layout))
        return LINK_OWN_PROFILE_VERSION;
    if (can_have_block_code(&service->layout))
        return 4;
    return needs_version_3(service) ? 3 : 2;
}

static void write_version_1(const cm_link_service *service, uint8_t **cursor)
{
    const cm_piece *piece = &service->parts[0].piece;
    cm_put_field(cursor, 1, 1);
    cm_put_field(cursor, 0, 1);
    cm_put_field(cursor,
                 (piece->offset ? 0 : FLAG_FIRST) | (piece->last ? FLAG_LAST : 0) |
                     (piece->transport_stream ? FLAG_TRANSPORT_STREAM : 0),
                 1);
    cm_put_field(cursor, service->counter, 4);
    cm_put_field(cursor, piece->stream_id, 4);
    cm_put_field(cursor, piece->offset, 6);
    cm_put_field(cursor, piece->length, 3);
    cm_put_field(cursor, service->parts[0].crc, 4);
}

static void write_version_2(const cm_link_service *service, uint8_t **cursor)
{
    const cm_link_layout *layout = &service->layout;
    cm_put_field(cursor, version_for(service), 1);
    cm_put_field(cursor,
                 layout->profiles[0] << 17 | layout->profiles[1] << 10 |
                     layout->second_sixths << 7 | (layout->antennas - 1) << 5 |
                     layout->interleave_frames,
                 3);
    cm_put_field(cursor, service->counter, 3);
    cm_put_field(cursor, service->parts[0].piece.stream_id, 3);
    for (const cm_link_part *part = service->parts; part < service->parts + CM_LINK_STREAMS;
         part++) {
        cm_put_field(cursor, part->piece.offset, 6);
        cm_put_field(cursor,
                     part->piece.length | (part->piece.last ? PART_LAST : 0) |
                         (part->piece.transport_stream ? PART_TRANSPORT_STREAM : 0) |
                         (part->idle ? PART_IDLE : 0) | (part->piece.live ? PART_LIVE : 0) |
                         (part->piece.datagrams ? PART_DATAGRAMS : 0),
                     3);
        cm_put_field(cursor, part->crc, 4);
    }
}

void cm_link_service_write(const cm_link_service *service, uint8_t *word)
{
    const cm_link_layout *layout = &service->layout;
    const bool plain = cm_link_shape_of(layout).differential && !layout->interleave_frames &&
                       layout->antennas == 1 && !needs_version_3(service);
    memset(word, 0, LINK_SERVICE_BYTES);
    if (plain)
        write_version_1(service, &word);
    else
        write_version_2(service, &word);
    memcpy(word, service->user_bytes, CM_LINK_USER_BYTES);
}

static bool parse_version_1(const uint8_t **cursor, cm_link_service *service)
{
    cm_piece *piece = &service->parts[0].piece;
    const uint64_t profile = cm_get_field(cursor, 1), flags = cm_get_field(cursor, 1);
    service->layout.antennas = 1;
    service->parts[1].idle = true;
    piece->last = flags & FLAG_LAST;
    piece->transport_stream = flags & FLAG_TRANSPORT_STREAM;
    service->counter = (uint32_t)cm_get_field(cursor, 4) & LINK_COUNTER_MASK;
    piece->stream_id = (uint32_t)cm_get_field(cursor, 4) & 0xFFFFFF; // as much as version 2 has
    piece->offset = cm_get_field(cursor, 6);
    piece->length = (size_t)cm_get_field(cursor, 3);
    service->parts[0].crc = (uint32_t)cm_get_field(cursor, 4);
    return profile == 0;
}

static bool parse_version_2(const uint8_t **cursor, unsigned version,
                            const cm_link_own_profile *own, cm_link_service *service)
{
    const unsigned layout = (unsigned)cm_get_field(cursor, 3);
    service->layout = (cm_link_layout){.profiles = {layout >> 17, layout >> 10 & 127},
                                       .second_sixths = layout >> 7 & 7,
                                       .interleave_frames = layout & 31,
                                       .antennas = (layout >> 5 & 3) + 1};
    if (own && version == LINK_OWN_PROFILE_VERSION)
        service->layout.own = *own;
    service->counter = (uint32_t)cm_get_field(cursor, 3);
    const uint32_t stream_id = (uint32_t)cm_get_field(cursor, 3);
    for (cm_link_part *part = service->parts; part < service->parts + CM_LINK_STREAMS; part++) {
        const uint64_t offset = cm_get_field(cursor, 6), rest = cm_get_field(cursor, 3);
        part->piece = (cm_piece){.stream_id = stream_id,
                                 .offset = offset,
                                 .length = rest % (version == 2 ? PART_LAST : PART_DATAGRAMS),
                                 .last = rest & PART_LAST,
                                 .transport_stream = rest & PART_TRANSPORT_STREAM,
                                 .live = rest & PART_LIVE,
                                 .datagrams = rest & PART_DATAGRAMS};
        part->idle = rest & PART_IDLE;
        part->crc = (uint32_t)cm_get_field(cursor, 4);
    }
    return cm_link_layout_check(&service->layout, NULL) == CM_OK;
}

cm_status cm_link_service_parse(const uint8_t *word, const cm_link_own_profile *own,
                                cm_link_service *service)
{
    const uint8_t version = *word++;
    *service = (cm_link_service){.parts = {{.has_crc = true}, {.has_crc = true}}};
    if (version < 1 || version > LINK_OWN_PROFILE_VERSION)
        return CM_EFORMAT;
    const bool known = version == 1 ? parse_version_1(&word, service)
                                    : parse_version_2(&word, version, own, service);
    if (!known || (version == 4 && !can_have_block_code(&service->layout)))
        return CM_EFORMAT;
    memcpy(service->user_bytes, word, CM_LINK_USER_BYTES);
    const cm_link_shape shape = cm_link_shape_of(&service->layout);
    return service->parts[0].piece.length <= shape.bytes[0] &&
                   service->parts[1].piece.length <= shape.bytes[1]
               ? CM_OK
               : CM_EFORMAT;
}
