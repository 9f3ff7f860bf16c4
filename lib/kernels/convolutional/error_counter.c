// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The decoded bytes are encoded again, and compared with the signs of the soft bits that they came
 * from. That is exact while the decoder is right. Where it fails, it has chosen a path nearer to
 * the soft bits than the true one, so the count reads low.
 *
 * One chunk in four is sample enough, and saves a twentieth of a receiver's time.
 */
#include "convolutional/error_counter.h"

#include "convolutional/code.h"
#include "convolutional/encoder.h"
#include "core/maths.h"

#include <string.h>

enum {
    RING = CM_COUNTER_SOFT_BITS,
    CHUNK_BYTES = 256,
    CHUNKS_PER_SAMPLE = 4,
    MOST_BITS_PER_BYTE = 16
};

bool cm_error_counter_init(cm_error_counter *self)
{
    return cm_convolutional_encoder_create("1/2", &self->encoder, NULL) == CM_OK;
}

void cm_error_counter_release(cm_error_counter *self)
{
    cm_convolutional_encoder_destroy(self->encoder);
}

void cm_error_counter_reset(cm_error_counter *self, const char *code_rate)
{
    cm_convolutional_encoder_reset(self->encoder, code_rate, NULL);
    self->written = self->compared = self->decoded = 0;
}

void cm_error_counter_write(cm_error_counter *self, const int8_t *soft, size_t count)
{
    for (size_t done = 0; done < count;) {
        const size_t at = self->written % RING, run = CM_MIN(count - done, RING - at);
        memcpy(self->soft + at, soft + done, run);
        self->written += run;
        done += run;
    }
}

/** Of one chunk at most, so that a sum of 16 bits holds it; the compiler then vectorises well. */
static size_t half_errors(const int8_t *soft, const uint8_t *bits, size_t count)
{
    uint16_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        const uint8_t halves_for_one = (soft[i] > 0) + (soft[i] >= 0);
        sum += (uint8_t)(bits[i] ? 2 - halves_for_one : halves_for_one);
    }
    return sum;
}

static size_t compare_chunk(cm_error_counter *self, const uint8_t *bits, size_t count)
{
    const size_t at = self->compared % RING, run = CM_MIN(count, RING - at);
    self->compared += count;
    return half_errors(self->soft + at, bits, run) +
           half_errors(self->soft, bits + run, count - run);
}

cm_error_count cm_error_counter_compare(cm_error_counter *self, const uint8_t *bytes, size_t count)
{
    cm_error_count total = {0};
    for (size_t done = 0, run; done < count; done += run, self->decoded += run) {
        run = CM_MIN(count - done, CHUNK_BYTES - self->decoded % CHUNK_BYTES);
        const size_t waiting = self->written - self->compared;
        if (self->decoded / CHUNK_BYTES % CHUNKS_PER_SAMPLE) {
            const size_t skipped = cm_convolutional_skip(self->encoder, bytes + done, run);
            self->compared += CM_MIN(skipped, waiting);
            continue;
        }
        uint8_t bits[CHUNK_BYTES * MOST_BITS_PER_BYTE];
        const size_t coded = cm_convolutional_encode(self->encoder, bytes + done, run, bits);
        const size_t known = CM_MIN(coded, waiting);
        total.bits += known;
        total.half_errors += compare_chunk(self, bits, known);
    }
    return total;
}
