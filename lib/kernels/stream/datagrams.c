// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A datagram gets a 16-bit number in front and the CRC-32 of both behind. Consistent overhead byte
 * stuffing then takes out all zeros, and one zero ends it: each run of up to 254 other bytes is led
 * by its length plus one, and a shorter run stands for itself and the zero after it.
 *
 * So a reader finds the next datagram wherever it starts and whatever was lost, with no help from
 * the frames, at a cost of 8 bytes and at most 0.4%.
 */
#include "stream/datagrams.h"

#include "core/bytes.h"
#include "core/maths.h"

#include <string.h>

static size_t stuff(const uint8_t *plain, size_t count, uint8_t *stuffed)
{
    size_t length = 0;
    for (size_t at = 0; at <= count;) {
        const size_t most = CM_MIN(count - at, DATAGRAM_LONGEST_RUN);
        const uint8_t *zero = memchr(plain + at, 0, most);
        const size_t run = zero ? (size_t)(zero - plain) - at : most;
        stuffed[length++] = (uint8_t)(run + 1);
        memcpy(stuffed + length, plain + at, run);
        length += run;
        at += run + (run < DATAGRAM_LONGEST_RUN);
    }
    stuffed[length++] = 0;
    return length;
}

/** In place. Returns the new length, or 0 if a run goes past the end. */
static size_t unstuff(uint8_t *bytes, size_t count)
{
    size_t length = 0;
    for (size_t at = 0; at < count;) {
        const size_t run = bytes[at++] - 1u;
        if (run > count - at)
            return 0;
        memmove(bytes + length, bytes + at, run);
        length += run;
        at += run;
        if (run < DATAGRAM_LONGEST_RUN && at < count)
            bytes[length++] = 0;
    }
    return length;
}

void cm_datagram_writer_put(cm_datagram_writer *self, const uint8_t *datagram, size_t count)
{
    uint8_t *cursor = self->plain;
    cm_put_field(&cursor, self->number++, DATAGRAM_NUMBER_BYTES);
    memcpy(cursor, datagram, count);
    cursor += count;
    cm_put_field(&cursor, cm_crc32(self->crc, self->plain, DATAGRAM_NUMBER_BYTES + count),
                 DATAGRAM_CRC_BYTES);
    self->length = stuff(self->plain, (size_t)(cursor - self->plain), self->stuffed);
    self->sent = 0;
}

size_t cm_datagram_writer_read(cm_datagram_writer *self, uint8_t *bytes, size_t capacity)
{
    const size_t count = CM_MIN(self->length - self->sent, capacity);
    memcpy(bytes, self->stuffed + self->sent, count);
    self->sent += count;
    return count;
}

void cm_datagram_reader_break(cm_datagram_reader *self)
{
    const size_t length = unstuff(self->stuffed, self->filled);
    self->filled = 0;
    if (length <= DATAGRAM_NUMBER_BYTES + DATAGRAM_CRC_BYTES || length > DATAGRAM_MOST_BYTES)
        return;
    const size_t checked = length - DATAGRAM_CRC_BYTES;
    const uint8_t *cursor = self->stuffed + checked;
    if (cm_get_field(&cursor, DATAGRAM_CRC_BYTES) != cm_crc32(&self->crc, self->stuffed, checked))
        return;
    cursor = self->stuffed;
    const uint16_t number = (uint16_t)cm_get_field(&cursor, DATAGRAM_NUMBER_BYTES);
    if (self->counting)
        self->missing += (uint16_t)(number - self->expected_number);
    self->counting = true;
    self->expected_number = number + 1;
    self->found++;
    self->datagram = cursor;
    self->length = checked - DATAGRAM_NUMBER_BYTES;
}

size_t cm_datagram_reader_write(cm_datagram_reader *self, const uint8_t *bytes, size_t count)
{
    const uint8_t *zero = memchr(bytes, 0, count);
    const size_t run = zero ? (size_t)(zero - bytes) : count;
    const size_t kept = CM_MIN(run, sizeof self->stuffed - self->filled); // a longer one fails
    memcpy(self->stuffed + self->filled, bytes, kept);
    self->filled += kept;
    if (!zero)
        return run;
    cm_datagram_reader_break(self);
    return run + 1;
}
