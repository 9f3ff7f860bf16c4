// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * Stepped QAM: square QAM whose corners have moved to its sides, with a Lee code on each axis whose
 * checks stay inside that shape. docs/formats/stepped.md describes the signal.
 *
 * Data points have a mean power of 1. Bits are taken from bytes lowest first.
 */

#include <codedmod/burst.h>
#include <codedmod/lee.h>

/** A label is the Gray codes of square QAM, with I in its low half. A moved point keeps its own. */
typedef struct cm_stepped_constellation cm_stepped_constellation;

/** `points` is 64, 256 or 1024. With `square` the corners stay where they are. */
CM_API cm_status cm_stepped_constellation_create(int points, bool square,
                                                 cm_stepped_constellation **constellation,
                                                 cm_error *error);
CM_API void cm_stepped_constellation_destroy(cm_stepped_constellation *constellation);

/** Ignores the bits of a label beyond the constellation's. */
CM_API void cm_stepped_map(const cm_stepped_constellation *constellation, const uint16_t *labels,
                           size_t count, cm_complex *points);

/** Writes the labels of the nearest points. */
CM_API void cm_stepped_decide(const cm_stepped_constellation *constellation,
                              const cm_complex *points, size_t count, uint16_t *labels);

/** Replaces the nearest points of `from` by those with the same labels in `to`. */
CM_API void cm_stepped_convert(const cm_stepped_constellation *from,
                               const cm_stepped_constellation *to, const cm_complex *in,
                               size_t count, cm_complex *out);

/** The axis of a check slot that carries side data. */
typedef enum cm_stepped_side {
    CM_STEPPED_SIDE_OFF,
    CM_STEPPED_SIDE_ALTERNATING,
    CM_STEPPED_SIDE_I,
    CM_STEPPED_SIDE_Q,
} cm_stepped_side;

/** From "off", "alternating", "i" or "q". */
CM_API cm_status cm_stepped_side_named(const char *name, cm_stepped_side *side, cm_error *error);

typedef struct cm_stepped_config {
    int points; /**< 64, 256 or 1024 */
    bool square;
    cm_lee_config code; /**< a modulus of 0 is 4 for 64 points, else 8; 16 needs 1024 points */
    cm_stepped_side side;
} cm_stepped_config;

/**
 * Bytes to words of points, and back. A call takes a run of any length, and shortens its last word.
 * A run may be cut into several calls after any group of CM_STEPPED_GROUP_WORDS, which holds whole
 * bytes of data and of side data.
 */
typedef struct cm_stepped_codec cm_stepped_codec;

enum { CM_STEPPED_GROUP_WORDS = 8 };

CM_API cm_status cm_stepped_codec_create(const cm_stepped_config *config, cm_stepped_codec **codec,
                                         cm_error *error);
CM_API void cm_stepped_codec_destroy(cm_stepped_codec *codec);

CM_API size_t cm_stepped_group_bytes(const cm_stepped_codec *codec);

/** The points of a run of `bytes`, and the side bits that they carry. */
CM_API size_t cm_stepped_points(const cm_stepped_codec *codec, size_t bytes);
CM_API size_t cm_stepped_side_bits(const cm_stepped_codec *codec, size_t bytes);

/** The longest run that fits into so many points. */
CM_API size_t cm_stepped_bytes(const cm_stepped_codec *codec, size_t points);

/** A `side` of NULL sends zeros. */
CM_API void cm_stepped_codec_encode(const cm_stepped_codec *codec, const uint8_t *data,
                                    size_t bytes, const uint8_t *side, cm_complex *points);

typedef struct cm_stepped_counts {
    uint64_t words;
    uint64_t words_failed; /**< on either axis; that axis is passed on as it was sliced */
    uint64_t corrections;  /**< coordinates */
} cm_stepped_counts;

/** Adds to `counts`. `side` may be NULL. Heavier errors may pass unseen: add a check of your own.
 */
CM_API void cm_stepped_codec_decode(const cm_stepped_codec *codec, const cm_complex *points,
                                    size_t bytes, uint8_t *data, uint8_t *side,
                                    cm_stepped_counts *counts);

/**
 * The codec in bursts. The header's `mode` holds every setting.
 *
 * The side channel carries messages with a check of their own, each over as many bursts as it
 * needs.
 */
typedef struct cm_stepped_encoder cm_stepped_encoder;

enum { CM_STEPPED_MAX_MESSAGE_BYTES = 1024 };

CM_API cm_status cm_stepped_encoder_create(const cm_stepped_config *config,
                                           cm_stepped_encoder **encoder, cm_error *error);
CM_API void cm_stepped_encoder_destroy(cm_stepped_encoder *encoder);

/** Changes the code between bursts. Waiting side messages stay. A failure changes nothing. */
CM_API cm_status cm_stepped_encoder_set_config(cm_stepped_encoder *encoder,
                                               const cm_stepped_config *config, cm_error *error);

/** Whether the queue has room for the longest message. */
CM_API bool cm_stepped_encoder_has_room(const cm_stepped_encoder *encoder);

/** Fails with CM_EINVAL without room or a side channel, or for an empty or too long message. */
CM_API cm_status cm_stepped_encoder_queue(cm_stepped_encoder *encoder, const uint8_t *message,
                                          size_t bytes, cm_error *error);

/** Sets the encoder's fields of a header that has the packer's. */
CM_API void cm_stepped_describe(const cm_stepped_encoder *encoder, cm_burst_header *header);
CM_API void cm_stepped_encode(cm_stepped_encoder *encoder, const cm_burst_header *header,
                              const uint8_t *payload, cm_complex *symbols);

/** A linear equaliser before the codec. A burst with new settings makes it allocate a new codec. */
typedef struct cm_stepped_demodulator cm_stepped_demodulator;

/** Is called from cm_stepped_demodulate() with each side message that arrives intact. */
typedef struct cm_stepped_listener {
    void (*hear)(void *context, const uint8_t *message, size_t bytes);
    void *context;
} cm_stepped_listener;

typedef struct cm_stepped_demodulator_status {
    cm_stepped_config config; /**< of the last burst; `points` is 0 before the first */
    cm_stepped_counts counts;
    uint64_t side_messages_good, side_messages_failed;
} cm_stepped_demodulator_status;

/** `listener` may be NULL. */
CM_API cm_status cm_stepped_demodulator_create(const cm_stepped_listener *listener,
                                               cm_stepped_demodulator **demodulator,
                                               cm_error *error);
CM_API void cm_stepped_demodulator_destroy(cm_stepped_demodulator *demodulator);

/** Takes the synchroniser's samples. Fails with CM_EFORMAT for another system or unknown mode. */
CM_API cm_status cm_stepped_demodulate(cm_stepped_demodulator *demodulator, const cm_burst *burst,
                                       const cm_complex *samples, uint8_t *payload,
                                       const cm_burst_quality **quality);
CM_API const cm_stepped_demodulator_status *
cm_stepped_demodulator_get_status(const cm_stepped_demodulator *demodulator);
