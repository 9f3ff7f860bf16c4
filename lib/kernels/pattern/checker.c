// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * While locked, each byte is compared with the pattern. From the first wrong one on, the bytes are
 * still compared as if none had slipped, but their counts stay apart, in the tail. Meanwhile the
 * last two words are tried as a label at every byte. Once they give a place, it tells what the tail
 * was: bytes in their right places, which count as compared; a gap of another length, which counts
 * as lost; or the end of an earlier transmission, which does not count.
 */

#include <codedmod/pattern.h>

#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"
#include "pattern/words.h"

#include <stdlib.h>
#include <string.h>

enum { LABEL_BYTES = 2 * PATTERN_WORD_BYTES, RECENT_WORDS = 3 };

/** Counts up to a place in the pattern. */
typedef struct tally {
    cm_pattern_totals totals;
    cm_pattern_place end; // no block_bytes until the pattern has been found
    uint64_t next_block;  // the first that is not counted yet
    uint64_t next_wrong;  // the first that is not counted as wrong yet
} tally;

struct cm_pattern_checker {
    bool transport_stream;
    bool lock;
    tally confirmed;
    tally with_tail;
    uint64_t recent[RECENT_WORDS]; // the last bytes without a lock, the newest word first
    size_t packet_bytes;
    uint8_t packet[TS_PACKET_BYTES];
};

cm_status cm_pattern_checker_create(bool transport_stream, cm_pattern_checker **checker,
                                    cm_error *error)
{
    cm_pattern_checker *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    self->transport_stream = transport_stream;
    *checker = self;
    return CM_OK;
}

void cm_pattern_checker_destroy(cm_pattern_checker *self)
{
    free(self);
}

/** Counts the next bytes, which are all right or all wrong. */
static void advance(tally *self, uint64_t bytes, uint64_t bit_errors)
{
    if (!bytes || !self->end.block_bytes)
        return;
    const uint64_t first = self->end.offset / self->end.block_bytes;
    self->end.offset += bytes;
    const uint64_t after = (self->end.offset - 1) / self->end.block_bytes + 1;
    self->totals.bits += 8 * bytes;
    self->totals.bit_errors += bit_errors;
    self->totals.blocks += after - CM_MAX(first, self->next_block);
    self->next_block = after;
    if (bit_errors) {
        self->totals.block_errors += after - CM_MAX(first, self->next_wrong);
        self->next_wrong = after;
    }
}

static void advance_over_lost(tally *self, uint64_t bytes)
{
    advance(self, bytes, 4 * bytes);
}

/** How many of the recent bytes are right: the label's, and any of the word before it. */
static size_t right_bytes_before(const cm_pattern_checker *self, cm_pattern_place place)
{
    const uint64_t words = place.offset / PATTERN_WORD_BYTES;
    if (words < RECENT_WORDS)
        return LABEL_BYTES;
    const uint64_t wrong =
        self->recent[RECENT_WORDS - 1] ^ cm_pattern_word(place.block_bytes, words - RECENT_WORDS);
    return LABEL_BYTES + (wrong ? (size_t)__builtin_ctzll(wrong) / 8 : PATTERN_WORD_BYTES);
}

static void regain_lock(cm_pattern_checker *self, cm_pattern_place place)
{
    tally *confirmed = &self->confirmed;
    const bool same_blocks = place.block_bytes == confirmed->end.block_bytes;
    self->lock = true;
    if (same_blocks && place.offset == self->with_tail.end.offset) {
        *confirmed = self->with_tail;
        return;
    }
    uint64_t start = place.offset - right_bytes_before(self, place);
    if (same_blocks && place.offset > confirmed->end.offset) {
        start = CM_MAX(start, confirmed->end.offset);
        advance_over_lost(confirmed, start - confirmed->end.offset);
    } else {
        confirmed->totals.restarts += confirmed->end.block_bytes != 0;
        *confirmed = (tally){.totals = confirmed->totals, .end = {start, place.block_bytes}};
    }
    advance(confirmed, place.offset - start, 0);
}

/** These three return how many bytes they took. */
static size_t follow(cm_pattern_checker *self, const uint8_t *bytes, size_t count)
{
    const cm_pattern_place from = self->confirmed.end;
    size_t right = 0;
    while (right < count && bytes[right] == cm_pattern_byte(from.block_bytes, from.offset + right))
        right++;
    advance(&self->confirmed, right, 0);
    if (right < count) {
        self->lock = false;
        self->with_tail = self->confirmed;
        memset(self->recent, 0, sizeof self->recent);
    }
    return right;
}

/** A receiver writes what it lost as zeros, up to a gigabyte at once when it joins late. */
static size_t skip_filler(cm_pattern_checker *self, const uint8_t *bytes, size_t count)
{
    static const uint8_t filler[64];
    size_t zeros = 0;
    while (count - zeros >= sizeof filler && !memcmp(bytes + zeros, filler, sizeof filler))
        zeros += sizeof filler;
    if (zeros) {
        advance_over_lost(&self->with_tail, zeros);
        memset(self->recent, 0, sizeof self->recent);
    }
    return zeros;
}

static size_t search(cm_pattern_checker *self, uint8_t byte)
{
    const cm_pattern_place assumed = self->with_tail.end;
    const uint8_t wrong = byte ^ cm_pattern_byte(assumed.block_bytes, assumed.offset);
    advance(&self->with_tail, 1, (uint64_t)__builtin_popcount(wrong));
    for (size_t i = RECENT_WORDS - 1; i > 0; i--)
        self->recent[i] = self->recent[i] << 8 | self->recent[i - 1] >> 56;
    self->recent[0] = self->recent[0] << 8 | byte;
    cm_pattern_place place;
    if (cm_pattern_locate(self->recent[1], self->recent[0], &place))
        regain_lock(self, place);
    return 1;
}

static void check(cm_pattern_checker *self, const uint8_t *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        if (self->lock) {
            done += follow(self, bytes + done, count - done);
        } else {
            const size_t zeros = skip_filler(self, bytes + done, count - done);
            done += zeros ? zeros : search(self, bytes[done]);
        }
    }
}

/** A flagged packet's PID cannot be trusted, so it is lost only if the pattern shows its gap. */
static void check_packet(cm_pattern_checker *self)
{
    static const uint8_t nothing[PATTERN_PAYLOAD_BYTES];
    if (self->packet[1] & TS_ERROR_BIT)
        check(self, nothing, sizeof nothing);
    else if (cm_ts_pid(self->packet) == PATTERN_PID)
        check(self, self->packet + PATTERN_HEADER_BYTES, PATTERN_PAYLOAD_BYTES);
}

void cm_pattern_checker_write(cm_pattern_checker *self, const uint8_t *bytes, size_t count)
{
    if (!self->transport_stream) {
        check(self, bytes, count);
        return;
    }
    for (size_t done = 0, run; done < count; done += run) {
        run = CM_MIN(count - done, TS_PACKET_BYTES - self->packet_bytes);
        memcpy(self->packet + self->packet_bytes, bytes + done, run);
        self->packet_bytes = (self->packet_bytes + run) % TS_PACKET_BYTES;
        if (!self->packet_bytes)
            check_packet(self);
    }
}

cm_pattern_totals cm_pattern_checker_read(const cm_pattern_checker *self)
{
    const bool long_tail = !self->lock && self->with_tail.end.offset - self->confirmed.end.offset >
                                              CM_PATTERN_TAIL_BYTES;
    cm_pattern_totals totals = long_tail ? self->with_tail.totals : self->confirmed.totals;
    totals.lock = self->lock;
    return totals;
}
