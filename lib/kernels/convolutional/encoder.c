// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/convolutional.h>

#include "convolutional/code.h"
#include "core/error.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

/** What four data bits become, at one place in the puncturing period. */
typedef struct nibble_code {
    uint8_t count;
    uint8_t next_phase;
    uint8_t bits[1 << 10][8]; // by those four bits and the six before
} nibble_code;

struct cm_convolutional_encoder {
    unsigned history;
    unsigned phase;
    nibble_code codes[CM_MAX_PUNCTURE_PERIOD];
};

static void fill_code(nibble_code *code, const cm_puncturing *puncturing, size_t phase)
{
    code->next_phase = (uint8_t)((phase + 4) % puncturing->period);
    for (unsigned history = 0; history < 1 << 10; history++) {
        code->count = 0;
        for (size_t step = 0; step < 4; step++)
            for (unsigned output = 0; output < 2; output++)
                if (puncturing->keep[(phase + step) % puncturing->period] >> output & 1)
                    code->bits[history][code->count++] =
                        cm_code_bits(history >> (3 - step)) >> output & 1;
    }
}

cm_status cm_convolutional_encoder_create(const char *rate, cm_convolutional_encoder **encoder,
                                          cm_error *error)
{
    const cm_puncturing *puncturing;
    const cm_status status = cm_puncturing_find(rate, &puncturing, error);
    if (status != CM_OK)
        return status;
    cm_convolutional_encoder *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    for (size_t phase = 0; phase < puncturing->period; phase++)
        fill_code(&self->codes[phase], puncturing, phase);
    *encoder = self;
    return CM_OK;
}

void cm_convolutional_encoder_destroy(cm_convolutional_encoder *self)
{
    free(self);
}

size_t cm_convolutional_encode(cm_convolutional_encoder *self, const uint8_t *bytes, size_t count,
                               uint8_t *bits)
{
    unsigned history = self->history, phase = self->phase;
    size_t done = 0;
    for (size_t i = 0; i < count; i++) {
        history = history << 8 | bytes[i];
        for (int shift = 4; shift >= 0; shift -= 4) {
            const nibble_code *code = &self->codes[phase];
            const uint8_t *coded = code->bits[history >> shift & 0x3FF];
            if (i + 1 < count) // one move; the next byte's bits overwrite the excess
                memcpy(bits + done, coded, sizeof *code->bits);
            else
                memcpy(bits + done, coded, code->count);
            done += code->count;
            phase = code->next_phase;
        }
    }
    self->history = history;
    self->phase = phase;
    return done;
}
