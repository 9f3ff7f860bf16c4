// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * A frame is cut into 32 stretches, which the lanes of viterbi_dsp.h decode side by side. Each lane
 * also runs a margin of steps before its stretch, to settle its metrics, and as many after it, to
 * merge its paths. At the frame's edges these margins hold what the ending implies: certain zeros
 * where the state is known, the other end of a tail-biting frame, or the neighbouring frames of a
 * stream.
 */

#include <codedmod/convolutional_frames.h>

#include "convolutional/viterbi_dsp.h"
#include "core/error.h"
#include "core/maths.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    LANES = VITERBI_LANES,
    MEMORY = CM_FRAMES_TAIL_BITS / 2,
    POLYNOMIAL_X = 79,
    POLYNOMIAL_Y = 109,
    LOOKAHEAD = CM_FRAMES_LOOKAHEAD_BITS / 2,
    MAX_MARGIN = 160,
    PROBED_BITS = 256,
    MAX_STRETCH = 504, // not a power of two, where all lanes would share a set of the cache
    MAX_STEPS = MAX_STRETCH + 2 * MAX_MARGIN,
    CERTAIN_ZERO = -127,
};

struct cm_convolutional_frames {
    cm_viterbi_dsp dsp;
    const cm_puncturing *unpunctured;
    cm_convolutional_frames_config config;
    unsigned state;                    // of the encoder
    uint8_t code_bits[2 << MEMORY][2]; // by the last seven bits
    uint8_t unpacked[256][8];
    int8_t before[2 * MAX_MARGIN]; // the soft bits before the frame
    _Alignas(64) viterbi_decisions decisions[MAX_STEPS];
    viterbi_lanes rows[2 * MAX_STEPS];
    viterbi_lanes lane_bytes[MAX_STRETCH / 8];
    int8_t soft[2 * (LANES * MAX_STRETCH + 2 * MAX_MARGIN)];
};

cm_status cm_convolutional_frames_create(const cm_convolutional_frames_config *config,
                                         cm_convolutional_frames **codec, cm_error *error)
{
    const int *polynomials = config->polynomials;
    const long long first = llabs(polynomials[0]), second = llabs(polynomials[1]);
    if (CM_MIN(first, second) != POLYNOMIAL_X || CM_MAX(first, second) != POLYNOMIAL_Y)
        return CM_REFUSE(error, "polynomials",
                         "polynomials must be 79 and 109, in either order and of any sign");
    if ((unsigned)config->ending > CM_FRAMES_TAILBITING)
        return CM_REFUSE(error, "mode",
                         "mode must be streaming, terminated, truncated or tail-biting");
    cm_convolutional_frames *self = cm_alloc(1, sizeof *self);
    if (!self)
        return cm_out_of_memory(error);
    cm_viterbi_dsp_init(&self->dsp, cm_simd_detect());
    cm_puncturing_find("1/2", &self->unpunctured, NULL);
    self->config = *config;
    for (int window = 0; window < 2 << MEMORY; window++)
        for (int i = 0; i < 2; i++)
            self->code_bits[window][i] =
                (uint8_t)(__builtin_parity(window & abs(polynomials[i])) ^ (polynomials[i] < 0));
    for (int byte = 0; byte < 256; byte++)
        for (int bit = 0; bit < 8; bit++)
            self->unpacked[byte][bit] = byte >> (7 - bit) & 1;
    memset(self->before, CERTAIN_ZERO, sizeof self->before);
    *codec = self;
    return CM_OK;
}

void cm_convolutional_frames_destroy(cm_convolutional_frames *self)
{
    free(self);
}

void cm_convolutional_frames_encode(cm_convolutional_frames *self, const uint8_t *bits,
                                    size_t count, uint8_t *code_bits)
{
    const cm_frame_ending ending = self->config.ending;
    unsigned state = ending == CM_FRAMES_STREAMING ? self->state : 0;
    if (ending == CM_FRAMES_TAILBITING && count)
        for (size_t i = MEMORY * (count - 1); i < MEMORY * count; i++)
            state = state << 1 | (bits[i % count] & 1);
    const size_t steps = ending == CM_FRAMES_TERMINATED ? count + MEMORY : count;
    for (size_t i = 0; i < steps; i++) {
        state = state << 1 | (i < count ? bits[i] & 1 : 0);
        memcpy(code_bits + 2 * i, self->code_bits[state % (2 << MEMORY)], 2);
    }
    self->state = state;
}

/** To signed soft bits, with X before Y and neither inverted. */
static void convert(const cm_convolutional_frames *self, const uint8_t *restrict from, size_t steps,
                    int8_t *restrict to)
{
    const int *polynomials = self->config.polynomials;
    const uint8_t first = polynomials[0] < 0 ? 0x7F : 0x80,
                  second = polynomials[1] < 0 ? 0x7F : 0x80;
    if (abs(polynomials[0]) == POLYNOMIAL_X) {
        for (size_t i = 0; i < steps; i++) {
            to[2 * i] = (int8_t)(from[2 * i] ^ first);
            to[2 * i + 1] = (int8_t)(from[2 * i + 1] ^ second);
        }
    } else {
        for (size_t i = 0; i < steps; i++) {
            to[2 * i] = (int8_t)(from[2 * i + 1] ^ second);
            to[2 * i + 1] = (int8_t)(from[2 * i] ^ first);
        }
    }
}

/** Writes `steps` of a frame of `count`, from `first` on, and beyond its end what follows it. */
static void gather(const cm_convolutional_frames *self, const uint8_t *soft, size_t count,
                   size_t first, size_t steps, int8_t *to)
{
    const cm_frame_ending ending = self->config.ending;
    if (ending == CM_FRAMES_TAILBITING) {
        for (size_t done = 0, run; done < steps; done += run) {
            const size_t at = (first + done) % count;
            run = CM_MIN(steps - done, count - at);
            convert(self, soft + 2 * at, run, to + 2 * done);
        }
        return;
    }
    const size_t after[] = {[CM_FRAMES_STREAMING] = LOOKAHEAD,
                            [CM_FRAMES_TERMINATED] = MEMORY,
                            [CM_FRAMES_TRUNCATED] = 0};
    const size_t given = CM_MIN(steps, count + after[ending] - first);
    convert(self, soft + 2 * first, given, to);
    memset(to + 2 * given, ending == CM_FRAMES_TERMINATED ? CERTAIN_ZERO : 0, 2 * (steps - given));
}

/**
 * In a short frame the margins are most of the work, and five times the code's memory is enough.
 * But the paths of a punctured code merge later. Puncturing shows as unknown bits, which gr-fec
 * writes as 127: a quarter of all at rate 2/3, a third at 3/4, and 40% at 5/6.
 */
static size_t margin_for(const uint8_t *soft, size_t count)
{
    const size_t probed = CM_MIN(2 * count, PROBED_BITS);
    unsigned unknown = 0;
    for (size_t i = 0; i < probed; i++)
        unknown += soft[i] == 127 || soft[i] == 128;
    if (8 * unknown < probed)
        return 32;
    return 8 * unknown < 3 * probed ? 88 : MAX_MARGIN;
}

/** `soft` is filled for 32 times `stretch`, with MAX_MARGIN before. Writes the first `count` bits.
 */
static void decode_stretches(cm_convolutional_frames *self, size_t stretch, size_t margin,
                             size_t count, uint8_t *bits)
{
    const size_t steps = stretch + 2 * margin;
    viterbi_lanes states;
    self->dsp.transpose(self->rows, self->soft + 2 * (MAX_MARGIN - margin), 2 * stretch, 2 * steps);
    self->dsp.forward(self->rows, self->unpunctured, steps, self->decisions, states);
    self->dsp.trace(self->decisions + margin, steps - margin, states, self->lane_bytes,
                    stretch / 8);
    for (size_t lane = 0; lane * stretch < count; lane++) {
        const size_t length = CM_MIN(stretch, count - lane * stretch);
        uint8_t *out = bits + lane * stretch;
        for (size_t i = 0; i < length / 8; i++)
            memcpy(out + 8 * i, self->unpacked[self->lane_bytes[i][lane]], 8);
        if (length % 8)
            memcpy(out + length / 8 * 8, self->unpacked[self->lane_bytes[length / 8][lane]],
                   length % 8);
    }
}

void cm_convolutional_frames_decode(cm_convolutional_frames *self, const uint8_t *soft,
                                    size_t count, uint8_t *bits)
{
    if (self->config.ending == CM_FRAMES_TAILBITING && count)
        gather(self, soft, count, MAX_MARGIN * (count - 1), MAX_MARGIN, self->before);
    else if (self->config.ending != CM_FRAMES_STREAMING)
        memset(self->before, CERTAIN_ZERO, sizeof self->before);
    const size_t margin = margin_for(soft, count);
    for (size_t done = 0, run; done < count; done += run) {
        run = CM_MIN(count - done, LANES * MAX_STRETCH);
        const size_t stretch = (run + 8 * LANES - 1) / (8 * LANES) * 8;
        memcpy(self->soft, self->before, sizeof self->before);
        gather(self, soft, count, done, LANES * stretch + margin, self->soft + sizeof self->before);
        decode_stretches(self, stretch, margin, run, bits + done);
        memcpy(self->before, self->soft + 2 * run, sizeof self->before);
    }
}
