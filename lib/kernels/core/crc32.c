// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/crc32.h"

void cm_crc32_init(cm_crc32_tables *tables)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int slice = 0; slice < 8; slice++) {
            for (int bit = 0; bit < 8; bit++)
                crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
            tables->slice[slice][byte] = crc;
        }
    }
}

uint32_t cm_crc32(const cm_crc32_tables *tables, const uint8_t *bytes, size_t count)
{
    uint32_t crc = UINT32_MAX;
    for (; count >= 8; count -= 8, bytes += 8) {
        uint32_t next = 0;
        for (int i = 0; i < 4; i++)
            next ^= tables->slice[7 - i][bytes[i] ^ (uint8_t)(crc >> 8 * i)] ^
                    tables->slice[3 - i][bytes[4 + i]];
        crc = next;
    }
    for (; count; count--)
        crc = crc >> 8 ^ tables->slice[0][(uint8_t)crc ^ *bytes++];
    return ~crc;
}
