// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * Packed bits: bit i is bit i % 8 of byte i / 8. Fields are reached eight bytes at a time, so a
 * buffer needs cm_bits_room() bytes.
 */

#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline size_t cm_bits_room(size_t count)
{
    return count / 8 + 16;
}

/** Converts between this machine's byte order and least significant byte first. */
static inline uint64_t cm_little_endian(uint64_t value)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(value) : value;
}

/** Eight bytes of 0 or 1, as they lie in memory, to the bits of one. */
static inline uint8_t cm_pack_bits(uint64_t bytes)
{
    return (uint8_t)(cm_little_endian(bytes) * 0x0102040810204080 >> 56);
}

static inline unsigned cm_bit(const uint8_t *bits, size_t at)
{
    return bits[at / 8] >> at % 8 & 1;
}

static inline void cm_bit_flip(uint8_t *bits, size_t at, unsigned flip)
{
    bits[at / 8] ^= (uint8_t)(flip << at % 8);
}

/** Among the first `count`. It reads no byte beyond those. */
static inline size_t cm_bits_differing(const uint8_t *some, const uint8_t *others, size_t count)
{
    size_t differing = 0, at = 0;
    for (; at + 64 <= count; at += 64) {
        uint64_t one, other;
        memcpy(&one, some + at / 8, sizeof one);
        memcpy(&other, others + at / 8, sizeof other);
        uint64_t counts = one ^ other; // then in pairs of bits, in fours and in bytes
        counts -= counts >> 1 & 0x5555555555555555;
        counts = (counts & 0x3333333333333333) + (counts >> 2 & 0x3333333333333333);
        counts = (counts + (counts >> 4)) & 0x0F0F0F0F0F0F0F0F;
        differing += counts * 0x0101010101010101 >> 56;
    }
    for (; at < count; at++)
        differing += cm_bit(some, at) ^ cm_bit(others, at);
    return differing;
}

/** Reads up to 56 bits. */
static inline uint64_t cm_bits_get(const uint8_t *bits, size_t at, int count)
{
    uint64_t window;
    memcpy(&window, bits + at / 8, sizeof window);
    return cm_little_endian(window) >> at % 8 & ((UINT64_C(1) << count) - 1);
}

/** Writes a field of up to 56 bits, and zeros over the few bytes after it: write in order. */
static inline void cm_bits_append(uint8_t *bits, size_t at, uint64_t field)
{
    const uint64_t window =
        cm_little_endian((bits[at / 8] & ((1u << at % 8) - 1)) | field << at % 8);
    memcpy(bits + at / 8, &window, sizeof window);
}

/** Appends `count` bits of `from`, as cm_bits_append() does. */
static inline void cm_bits_copy(uint8_t *to, size_t to_at, const uint8_t *from, size_t from_at,
                                size_t count)
{
    size_t done = 0;
    if (to_at % 8 == 0 && from_at % 8 == 0) {
        memcpy(to + to_at / 8, from + from_at / 8, count / 8);
        done = count / 8 * 8;
    }
    for (; done < count; done += 56)
        cm_bits_append(
            to, to_at + done,
            cm_bits_get(from, from_at + done, count - done < 56 ? (int)(count - done) : 56));
}
