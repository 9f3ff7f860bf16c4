// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/crc32.h"

static const uint32_t TAPS = 0xEDB88320;

void cm_crc32_init(cm_crc32_tables *tables)
{
    cm_folder_init(&tables->folder, (const uint64_t[]){TAPS, 0}, cm_simd_detect());
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int slice = 0; slice < 8; slice++) {
            for (int bit = 0; bit < 8; bit++)
                crc = crc >> 1 ^ (crc & 1 ? TAPS : 0);
            tables->slice[slice][byte] = crc;
        }
    }
}

static uint32_t divide(const cm_crc32_tables *tables, uint32_t crc, const uint8_t *bytes,
                       size_t count)
{
    for (; count >= 8; count -= 8, bytes += 8) {
        uint32_t next = 0;
        for (int i = 0; i < 4; i++)
            next ^= tables->slice[7 - i][bytes[i] ^ (uint8_t)(crc >> 8 * i)] ^
                    tables->slice[3 - i][bytes[4 + i]];
        crc = next;
    }
    for (; count; count--)
        crc = crc >> 8 ^ tables->slice[0][(uint8_t)crc ^ *bytes++];
    return crc;
}

uint32_t cm_crc32(const cm_crc32_tables *tables, const uint8_t *bytes, size_t count)
{
    uint8_t rest[CM_FOLD_ROOM];
    const size_t folded = cm_fold(&tables->folder, UINT32_MAX, bytes, count, rest);
    return ~(folded ? divide(tables, 0, rest, folded) : divide(tables, UINT32_MAX, bytes, count));
}
