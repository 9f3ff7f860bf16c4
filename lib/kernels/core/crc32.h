// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/fold.h"

/** The CRC-32 of Ethernet and zlib, eight bytes at a step. Objects embed these tables. */
typedef struct cm_crc32_tables {
    uint32_t slice[8][256];
    cm_folder folder;
} cm_crc32_tables;

void cm_crc32_init(cm_crc32_tables *tables);
uint32_t cm_crc32(const cm_crc32_tables *tables, const uint8_t *bytes, size_t count);
