// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/packet.h>
#include <codedmod/rs.h>

enum {
    PACKET_CODES = 5,
    PACKET_WORD_DATA = 239,
    PACKET_WORD_CHECKS = 16,
    PACKET_MAX_CODED_BYTES =
        CM_BURST_MAX_PAYLOAD_BYTES +
        (CM_BURST_MAX_PAYLOAD_BYTES / PACKET_WORD_DATA + 1) * PACKET_WORD_CHECKS,
};

/** Fails unless the configuration has a mode. */
cm_status cm_packet_mode_of(const cm_packet_config *config, uint16_t *mode, cm_error *error);
bool cm_packet_config_of(uint16_t mode, cm_packet_config *config);

/** In a mode: the outer code's words are interleaved. The encoder always does that. */
enum { PACKET_MODE_INTERLEAVED = 1 << 8 };

/** The number, below PACKET_CODES, of a mode's constellation and code. */
static inline unsigned cm_packet_code_of(uint16_t mode)
{
    return mode & 7;
}

/** Bytes cut as evenly as can be into the fewest parts of at most `longest`. */
typedef struct cm_parts {
    size_t count;
    size_t bytes;
} cm_parts;

static inline cm_parts cm_cut_evenly(size_t bytes, size_t longest)
{
    return (cm_parts){.count = (bytes + longest - 1) / longest, .bytes = bytes};
}

static inline size_t cm_part_bytes(cm_parts parts, size_t number)
{
    return parts.bytes / parts.count + (number < parts.bytes % parts.count);
}

/** The runs of a payload, after the outer code. */
cm_parts cm_packet_runs(const cm_packet_config *config, size_t payload_bytes);
size_t cm_packet_symbols(const cm_packet_config *config, size_t payload_bytes);

/**
 * RS(255,239). Shorter words are made with leading zeros. The words are sent a byte of each in
 * turn, so that they share the burst of errors that the path decoder makes when it loses its path.
 */
cm_status cm_packet_outer_create(cm_rs **rs, cm_error *error);
void cm_packet_outer_encode(const cm_rs *rs, const uint8_t *payload, size_t count, uint8_t *coded);

/** Returns the number of bytes corrected. A word that fails is passed on for the CRC to judge. */
size_t cm_packet_outer_decode(const cm_rs *rs, const uint8_t *coded, size_t count, bool interleaved,
                              uint8_t *payload);
