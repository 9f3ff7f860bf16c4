// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * The rate-1/2 code of codedmod/convolutional.h in frames, with a byte for each bit. A frame is
 * decoded at once, so the shortest has no delay. The encoder starts in state 0.
 */

#include <codedmod/core.h>

typedef enum cm_frame_ending {
    CM_FRAMES_STREAMING,  /**< the encoder runs on into the next frame */
    CM_FRAMES_TERMINATED, /**< six zeros follow the data */
    CM_FRAMES_TRUNCATED,  /**< the encoder starts each frame afresh */
    CM_FRAMES_TAILBITING, /**< it starts in the state in which it will end */
} cm_frame_ending;

enum {
    CM_FRAMES_TAIL_BITS = 12,     /**< the code bits that end a terminated frame */
    CM_FRAMES_LOOKAHEAD_BITS = 64 /**< of the next frame, which a streaming decoder reads */
};

typedef struct cm_convolutional_frames_config {
    /**
     * 79 and 109 in the order in which they are sent, with the newest bit lowest as in gr-fec.
     * These are 171 and 133 (octal) of the standards. A minus sign inverts that output.
     */
    int polynomials[2];
    cm_frame_ending ending;
} cm_convolutional_frames_config;

/** One object can encode one stream and decode another. */
typedef struct cm_convolutional_frames cm_convolutional_frames;

CM_API cm_status cm_convolutional_frames_create(const cm_convolutional_frames_config *config,
                                                cm_convolutional_frames **codec, cm_error *error);
CM_API void cm_convolutional_frames_destroy(cm_convolutional_frames *codec);

/** Writes 2 * `count` code bits, and then the tail if there is one. */
CM_API void cm_convolutional_frames_encode(cm_convolutional_frames *codec, const uint8_t *bits,
                                           size_t count, uint8_t *code_bits);

/**
 * Writes `count` bits. `soft` has 2 * `count` values and then the tail or the lookahead: 0 for a
 * certain zero, 128 for unknown and 255 for a certain one.
 */
CM_API void cm_convolutional_frames_decode(cm_convolutional_frames *codec, const uint8_t *soft,
                                           size_t count, uint8_t *bits);
