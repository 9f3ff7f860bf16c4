// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * While the packets are in step, each one leaves when the next one's sync byte is seen in its
 * place. When that fails, a search goes on from the second byte of the packet in hand, since a cut
 * may have left only a part of it.
 *
 * The search tries each 0x47 at each spacing as the start of a run of packets. A sync byte in its
 * place is one piece of evidence, worth 8 bits, and a PID that was seen before is another. The
 * first run with enough evidence need not be the true one: the low byte of a PID, or the top of an
 * M2TS time stamp, may be 0x47 in every packet too. So it competes with all runs that start inside
 * its first packet, and the one whose headers make the most sense wins.
 *
 * The packet after which the step was lost is either whole or spliced from two. It is passed on if
 * the new run keeps the old step, or if its continuity counters show that nothing is missing.
 */
#include "transport/aligner.h"

#include "core/maths.h"

enum {
    HEADER_BYTES = 4,
    PID_SEEN = 0x10,
    COUNTER_MASK = 0x0F,
    HAS_PAYLOAD = 0x10,
    HAS_CONTENT = 0x30, // an adaptation field, a payload, or both; neither is forbidden
    RTP_FIXED_BYTES = 12,
    RTP_MOST_BYTES = 160, // the standard has no limit; this leaves 88 for an extension
    RUN_PACKETS = 6,
    ENOUGH_EVIDENCE = 4, // 32 bits: once in gigabytes of noise
    // All that can sway the choice of a run lies this near. To wait for it makes the result the
    // same however the input is cut.
    SEARCH_BYTES = (RUN_PACKETS + 1) * (TS_LONG_PACKET_BYTES + RTP_MOST_BYTES),
};

enum { SPACING_COUNT = 3 };
static const size_t SPACINGS[SPACING_COUNT] = {TS_PACKET_BYTES, TS_M2TS_BYTES,
                                               TS_LONG_PACKET_BYTES};

typedef struct packet_run {
    size_t start;
    size_t spacing;
    bool credible;
    int merit;
    bool shows_loss; // the first continuity counter that can be checked has jumped
} packet_run;

size_t cm_aligner_write(cm_aligner *self, const uint8_t *bytes, size_t count)
{
    const size_t spent = self->start - CM_MIN(self->start, RTP_MOST_BYTES); // a header may precede
    if (count > sizeof self->bytes - self->end) {
        memmove(self->bytes, self->bytes + spent, self->end - spent);
        self->dropped += spent;
        self->start -= spent;
        self->end -= spent;
    }
    count = CM_MIN(count, sizeof self->bytes - self->end);
    if (count)
        memcpy(self->bytes + self->end, bytes, count);
    self->end += count;
    return count;
}

/** The length of the RTP header at `at`, or 0. While it is incomplete, the least it can be. */
static size_t rtp_header_bytes(const cm_aligner *self, size_t at)
{
    enum { VERSION_2 = 0x80, VERSION_MASK = 0xC0, EXTENDED = 0x10, SOURCE_COUNT_MASK = 0x0F };
    if (at >= self->end || (self->bytes[at] & VERSION_MASK) != VERSION_2)
        return 0;
    size_t length = RTP_FIXED_BYTES + 4 * (self->bytes[at] & SOURCE_COUNT_MASK);
    if (self->bytes[at] & EXTENDED) {
        length += 4;
        if (at + length <= self->end)
            length += 4 * (self->bytes[at + length - 2] << 8 | self->bytes[at + length - 1]);
    }
    return length <= RTP_MOST_BYTES ? length : 0;
}

/** Where the packet after the one at `at` should start. That may lie beyond the end. */
static size_t next_start(const cm_aligner *self, size_t at, size_t spacing)
{
    at += spacing;
    return spacing == TS_PACKET_BYTES ? at + rtp_header_bytes(self, at) : at;
}

/** An M2TS time stamp belongs to the packet after it. */
static size_t own_bytes(size_t spacing)
{
    return spacing == TS_M2TS_BYTES ? TS_PACKET_BYTES : spacing;
}

static bool is_known(const cm_aligner *self, const uint8_t *packet)
{
    return self->counters[cm_ts_pid(packet)] & PID_SEEN;
}

/** Whether a sync byte may really be the second or third byte of a header. */
static bool follows_a_sync_byte(const uint8_t *packet)
{
    return packet[-1] == TS_SYNC_BYTE || packet[-2] == TS_SYNC_BYTE;
}

/** Whether it certainly is, because that header has a PID that was seen before. */
static bool lies_in_a_header(const cm_aligner *self, const uint8_t *packet)
{
    return !is_known(self, packet) && ((packet[-1] == TS_SYNC_BYTE && is_known(self, packet - 1)) ||
                                       (packet[-2] == TS_SYNC_BYTE && is_known(self, packet - 2)));
}

/** A run too short for proof counts if it is all there is, and nothing speaks against it. */
static bool is_all_there_is(const cm_aligner *self, const packet_run *run, size_t last_start,
                            cm_supply supply)
{
    const size_t own = own_bytes(run->spacing);
    const bool opens_stream = self->dropped + run->start == 0;
    if (supply != TS_MORE_FOLLOWS && last_start + own == self->end)
        return opens_stream || self->spacing || last_start > run->start;
    return supply == TS_ENDED && run->start + (opens_stream ? 1 : 3) * own <= self->end;
}

static packet_run judge_run(const cm_aligner *self, size_t start, size_t spacing, cm_supply supply)
{
    packet_run run = {.start = start, .spacing = spacing};
    unsigned pids[RUN_PACKETS];
    int count = 0, evidence = 0;
    bool counter_checked = false;
    size_t at = start, last_start = start;
    for (; count < RUN_PACKETS && at + HEADER_BYTES <= self->end && self->bytes[at] == TS_SYNC_BYTE;
         count++) {
        const uint8_t *packet = self->bytes + at;
        if (at >= 2 && lies_in_a_header(self, packet))
            return run;
        pids[count] = cm_ts_pid(packet);
        bool familiar = is_known(self, packet);
        for (int earlier = 0; earlier < count; earlier++)
            familiar |= pids[earlier] == pids[count];
        evidence += 1 + familiar;
        run.merit += (packet[3] & HAS_CONTENT) != 0;
        run.merit -= count && follows_a_sync_byte(packet);
        if (!counter_checked && is_known(self, packet) && pids[count] != TS_NULL_PID) {
            const unsigned step = (packet[3] - self->counters[pids[count]]) & COUNTER_MASK;
            run.shows_loss = step != (packet[3] & HAS_PAYLOAD ? 1u : 0u);
            counter_checked = true;
        }
        last_start = at;
        at = next_start(self, at, spacing);
    }
    run.merit += 2 * evidence;
    run.credible = evidence >= ENOUGH_EVIDENCE || (at + HEADER_BYTES > self->end && count &&
                                                   is_all_there_is(self, &run, last_start, supply));
    return run;
}

/** The best credible run that starts before `limit`; of equals, the first. */
static packet_run best_run(const cm_aligner *self, size_t limit, cm_supply supply)
{
    packet_run best = {.credible = false};
    for (size_t at = self->start; at < CM_MIN(limit, self->end); at++) {
        for (size_t i = 0; self->bytes[at] == TS_SYNC_BYTE && i < SPACING_COUNT; i++) {
            packet_run run = judge_run(self, at, SPACINGS[i], supply);
            run.merit += run.spacing == self->spacing;
            if (run.credible && (!best.credible || run.merit > best.merit))
                best = run;
        }
    }
    return best;
}

/** Moves `start` to the first credible run, or as far as no run can start. */
static bool find_candidate(cm_aligner *self, cm_supply supply)
{
    const size_t first = self->start;
    for (; self->start < self->end; self->start++) {
        if (supply == TS_MORE_FOLLOWS && self->start + SEARCH_BYTES > self->end)
            return false;
        if (self->bytes[self->start] == TS_SYNC_BYTE &&
            best_run(self, self->start + 1, supply).credible)
            return true;
    }
    if (supply == TS_PAUSED) // more bytes may yet bear out one of the last
        self->start = CM_MAX(first, self->end - CM_MIN(self->end, SEARCH_BYTES));
    return false;
}

static const uint8_t *deliver(cm_aligner *self, const uint8_t *packet)
{
    self->counters[cm_ts_pid(packet)] = PID_SEEN | (packet[3] & COUNTER_MASK);
    return packet;
}

/** Counts the bytes before `start` as skipped, but for a header that belongs there. */
static void count_skipped(cm_aligner *self)
{
    const uint64_t here = self->dropped + self->start;
    uint64_t skipped = here - CM_MIN(here, self->accounted);
    if (self->spacing == TS_M2TS_BYTES)
        skipped -= CM_MIN(skipped, TS_M2TS_BYTES - TS_PACKET_BYTES);
    else if (skipped <= self->start && rtp_header_bytes(self, self->start - skipped) == skipped)
        skipped = 0;
    self->bytes_skipped += skipped;
}

/** `accounted` is where the doubtful packet starts. */
static bool doubtful_is_whole(const cm_aligner *self, const packet_run *run)
{
    const size_t header = self->rtp_bytes;
    const bool has_header =
        header <= run->start && rtp_header_bytes(self, run->start - header) == header;
    const uint64_t distance = self->dropped + run->start - self->accounted;
    const uint64_t slip = distance % self->spacing;
    return distance >= self->spacing + (has_header ? header : 0) &&
           (slip == 0 || slip == header || !run->shows_loss);
}

/** Returns the doubtful packet if the search ends and clears it. */
static const uint8_t *search(cm_aligner *self, cm_supply supply)
{
    if (!find_candidate(self, supply)) {
        if (supply != TS_ENDED || !self->doubting)
            return NULL;
        self->doubting = false; // only rubbish follows it
        self->accounted += own_bytes(self->spacing);
        return self->doubtful;
    }
    const packet_run run = best_run(self, self->start + TS_PACKET_BYTES, supply);
    const bool cleared = self->doubting && doubtful_is_whole(self, &run);
    if (cleared)
        self->accounted += own_bytes(self->spacing);
    self->start = run.start;
    self->spacing = run.spacing;
    self->locked = true;
    self->delivered = self->doubting = false;
    count_skipped(self);
    self->accounted = self->dropped + self->start;
    return cleared ? self->doubtful : NULL;
}

static void lose_step(cm_aligner *self)
{
    self->doubting = !self->delivered;
    if (self->doubting) {
        memcpy(self->doubtful, self->bytes + self->start, own_bytes(self->spacing));
        deliver(self, self->doubtful); // for its continuity counter
        self->accounted = self->dropped + self->start;
    }
    self->locked = false;
    self->start++;
}

static const uint8_t *deliver_in_step(cm_aligner *self)
{
    self->delivered = true;
    self->accounted = self->dropped + self->start + own_bytes(self->spacing);
    return deliver(self, self->bytes + self->start);
}

/** A cut of just the right length would put a PID's 0x47 where the sync byte is expected. */
static bool is_in_step(const cm_aligner *self, const uint8_t *packet)
{
    return *packet == TS_SYNC_BYTE && !lies_in_a_header(self, packet);
}

const uint8_t *cm_aligner_read(cm_aligner *self, cm_supply supply)
{
    for (;;) {
        if (!self->locked) {
            const uint8_t *cleared = search(self, supply);
            if (cleared || !self->locked)
                return cleared;
        }
        const size_t next = next_start(self, self->start, self->spacing);
        if (next + HEADER_BYTES > self->end) {
            const bool whole = self->start + own_bytes(self->spacing) <= self->end;
            return whole && !self->delivered && supply != TS_MORE_FOLLOWS ? deliver_in_step(self)
                                                                          : NULL;
        }
        if (!is_in_step(self, self->bytes + next)) {
            lose_step(self);
        } else if (!self->delivered) {
            return deliver_in_step(self);
        } else {
            if (next > self->start + self->spacing)
                self->rtp_bytes = next - self->start - self->spacing;
            self->start = next;
            self->delivered = false;
        }
    }
}

size_t cm_aligner_take_stump(cm_aligner *self, const uint8_t **stump)
{
    const size_t at = self->start + (self->delivered ? TS_PACKET_BYTES : 0);
    if (!self->locked || self->spacing != TS_PACKET_BYTES || at >= self->end ||
        self->bytes[at] != TS_SYNC_BYTE)
        return 0;
    *stump = self->bytes + at;
    self->accounted = self->dropped + self->end;
    return self->end - at;
}

void cm_aligner_finish(cm_aligner *self)
{
    self->bytes_skipped += self->dropped + self->end - self->accounted;
    self->accounted = self->dropped + self->end;
    self->start = self->end;
    self->locked = false;
}

size_t cm_transport_spacing(const uint8_t *bytes, size_t count)
{
    cm_aligner aligner = {0};
    for (size_t taken = 0; taken < count;) {
        taken += cm_aligner_write(&aligner, bytes + taken, count - taken);
        if (cm_aligner_read(&aligner, taken < count ? TS_MORE_FOLLOWS : TS_ENDED))
            break;
    }
    return aligner.spacing;
}
