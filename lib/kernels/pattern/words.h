// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * The pattern is made of 64-bit words, most significant byte first. Each is a label, mixed: the
 * label holds the version (4 bits), the block's bytes (16) and the word's number (44). Mixing is
 * SplitMix64's finaliser, every step of which can be undone, so a word gives its label back. Two
 * words whose labels follow each other arise by chance once in 2^68.
 */

#include "transport/packet.h"

enum {
    PATTERN_VERSION = 1,
    PATTERN_WORD_BYTES = 8,
    PATTERN_NUMBER_BITS = 44,
    PATTERN_PID = 0x100,
    PATTERN_HEADER_BYTES = 4,
    PATTERN_PAYLOAD_BYTES = TS_PACKET_BYTES - PATTERN_HEADER_BYTES,
};

typedef struct cm_pattern_place {
    uint64_t offset; /**< in bytes */
    size_t block_bytes;
} cm_pattern_place;

static inline uint64_t cm_pattern_word(size_t block_bytes, uint64_t number)
{
    uint64_t bits = ((uint64_t)PATTERN_VERSION << 16 | block_bytes) << PATTERN_NUMBER_BITS |
                    number % (UINT64_C(1) << PATTERN_NUMBER_BITS);
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

static inline uint8_t cm_pattern_byte(size_t block_bytes, uint64_t offset)
{
    return (uint8_t)(cm_pattern_word(block_bytes, offset / PATTERN_WORD_BYTES) >>
                     (56 - 8 * (offset % PATTERN_WORD_BYTES)));
}

/** The factors are the inverses of those above, modulo 2^64. */
static inline uint64_t cm_pattern_label(uint64_t bits)
{
    bits = (bits ^ bits >> 31 ^ bits >> 62) * 0x319642B2D24D8EC3;
    bits = (bits ^ bits >> 27 ^ bits >> 54) * 0x96DE1B173F119089;
    return bits ^ bits >> 30 ^ bits >> 60;
}

/** If the two words follow each other in a pattern, gives the place after them. */
static inline bool cm_pattern_locate(uint64_t earlier, uint64_t later, cm_pattern_place *place)
{
    const uint64_t label = cm_pattern_label(later);
    const uint64_t number = label % (UINT64_C(1) << PATTERN_NUMBER_BITS);
    place->offset = (number + 1) * PATTERN_WORD_BYTES;
    place->block_bytes = label >> PATTERN_NUMBER_BITS & 0xFFFF;
    return label >> 60 == PATTERN_VERSION && place->block_bytes && number &&
           cm_pattern_label(earlier) == label - 1;
}
