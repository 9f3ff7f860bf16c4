// SPDX-License-Identifier: GPL-3.0-or-later
#include "convolutional/encoder.h"

#include "convolutional/code.h"
#include "core/error.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

/** What a byte becomes at one place in the puncturing period: the sum of two parts. */
typedef struct byte_code {
    uint8_t of_byte[256][16];
    uint8_t of_history[64][16]; // the six bits before
} byte_code;

struct cm_convolutional_encoder {
    unsigned history;
    size_t phase, period;
    size_t counts[CM_MAX_PUNCTURE_PERIOD];
    _Alignas(16) byte_code codes[CM_MAX_PUNCTURE_PERIOD]; // for one byte after another
};

static size_t code_byte(const cm_puncturing *puncturing, size_t first_step, unsigned window,
                        uint8_t *bits)
{
    size_t count = 0;
    for (size_t step = 0; step < 8; step++)
        for (unsigned output = 0; output < 2; output++)
            if (puncturing->keep[(first_step + step) % puncturing->period] >> output & 1)
                bits[count++] = cm_code_bits(window >> (7 - step)) >> output & 1;
    return count;
}

cm_status cm_convolutional_encoder_reset(cm_convolutional_encoder *self, const char *code_rate,
                                         cm_error *error)
{
    const cm_puncturing *puncturing;
    const cm_status status = cm_puncturing_find(code_rate, &puncturing, error);
    if (status != CM_OK)
        return status;
    memset(self, 0, sizeof *self);
    self->period = puncturing->period;
    for (size_t phase = 0; phase < self->period; phase++) {
        byte_code *code = &self->codes[phase];
        for (unsigned byte = 0; byte < 256; byte++)
            self->counts[phase] = code_byte(puncturing, 8 * phase, byte, code->of_byte[byte]);
        for (unsigned history = 0; history < 64; history++)
            code_byte(puncturing, 8 * phase, history << 8, code->of_history[history]);
    }
    return CM_OK;
}

cm_status cm_convolutional_encoder_create(const char *code_rate, cm_convolutional_encoder **encoder,
                                          cm_error *error)
{
    cm_convolutional_encoder *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    const cm_status status = cm_convolutional_encoder_reset(self, code_rate, error);
    if (status == CM_OK)
        *encoder = self;
    else
        free(self);
    return status;
}

void cm_convolutional_encoder_destroy(cm_convolutional_encoder *self)
{
    free(self);
}

size_t cm_convolutional_skip(cm_convolutional_encoder *self, const uint8_t *bytes, size_t count)
{
    const size_t period = self->period, whole_periods = count / period, more = count % period;
    size_t done = 0;
    for (size_t i = 0; i < period; i++)
        done += (whole_periods + (i < more)) * self->counts[(self->phase + i) % period];
    self->phase = (self->phase + more) % period;
    if (count)
        self->history = bytes[count - 1] % 64;
    return done;
}

size_t cm_convolutional_encode(cm_convolutional_encoder *self, const uint8_t *bytes, size_t count,
                               uint8_t *bits)
{
    const size_t period = self->period;
    unsigned history = self->history;
    size_t done = 0, phase = self->phase;
    for (size_t i = 0; i < count; i++) {
        const byte_code *code = &self->codes[phase];
        const unsigned byte = bytes[i];
        uint8_t coded[16];
        for (size_t bit = 0; bit < sizeof coded; bit++)
            coded[bit] = code->of_byte[byte][bit] ^ code->of_history[history][bit];
        if (i + 1 < count) // one move; the next byte's bits overwrite the excess
            memcpy(bits + done, coded, sizeof coded);
        else
            memcpy(bits + done, coded, self->counts[phase]);
        done += self->counts[phase];
        phase = phase + 1 == period ? 0 : phase + 1;
        history = byte % 64;
    }
    self->history = history;
    self->phase = phase;
    return done;
}
