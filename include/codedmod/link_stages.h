// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * The stages of the OFDM link:
 *
 *     bytes > packer > payloads > encoder > points > framer > carriers > OFDM modulator
 *     samples > synchroniser > carriers > deframer > points > decoder > payloads > unpacker > bytes
 *
 * A payload is the first stream's bytes and then the second's, each padded to its full length.
 * `samples` and `carriers` hold a pointer for each antenna.
 */

#include <codedmod/link.h>
#include <codedmod/ofdm.h>

enum { CM_LINK_MAX_FRAME_BYTES = 1 << 17, CM_LINK_MAX_BLOCKS = 100 }; /**< no frame has more */

/** Writes the frequency interleaver's places, for a shape's `symbol_points`. */
CM_API void cm_link_permutation(size_t symbol_points, int32_t *permutation);

/** What a frame carries of one stream. */
typedef struct cm_link_part {
    cm_piece piece;
    bool idle;    /**< nothing; the piece has the offset of the next byte to come */
    bool has_crc; /**< false if the frame's service data was lost, and the piece is inferred */
    uint32_t crc;
} cm_link_part;

/** What the service symbols say about their frame. Its layout must pass the check. */
typedef struct cm_link_service {
    cm_link_layout layout;
    uint32_t counter; /**< modulo 2^24 */
    cm_link_part parts[CM_LINK_STREAMS];
    uint8_t user_bytes[CM_LINK_USER_BYTES];
} cm_link_service;

/** Its input functions are in codedmod/link.h. It adds the idle frames that flush the time
 * interleaver. */
CM_API cm_status cm_link_packer_create(const cm_link_config *config, cm_link_packer **packer,
                                       cm_error *error);
CM_API void cm_link_packer_destroy(cm_link_packer *packer);

/** The next payload, valid until the next read, or NULL. */
CM_API const uint8_t *cm_link_packer_read(cm_link_packer *packer, cm_link_service *service);
CM_API bool cm_link_packer_has_output(const cm_link_packer *packer);

/** Scrambler, multilevel encoder, time interleaver and frequency interleaver, for every profile. */
typedef struct cm_link_encoder cm_link_encoder;

CM_API cm_status cm_link_encoder_create(cm_link_encoder **encoder, cm_error *error);
CM_API void cm_link_encoder_destroy(cm_link_encoder *encoder);

/**
 * Starts a frame, and copies its payload. It allocates, and so can fail, only when the layout
 * brings a new profile of one's own; the frame then carries nothing.
 */
CM_API cm_status cm_link_encoder_start(cm_link_encoder *encoder, const cm_link_layout *layout,
                                       const uint8_t *payload);

/** Writes the points of the frame's next payload symbol. */
CM_API void cm_link_encoder_symbol(cm_link_encoder *encoder, cm_complex *points);

/** Points to carriers: the head, and pilots or differential coding. */
typedef struct cm_link_framer cm_link_framer;

CM_API cm_status cm_link_framer_create(cm_link_framer **framer, cm_error *error);
CM_API void cm_link_framer_destroy(cm_link_framer *framer);

/** Starts a frame, and writes its CM_LINK_HEAD_SYMBOLS symbols. */
CM_API void cm_link_framer_head(cm_link_framer *framer, const cm_link_service *service,
                                cm_complex *const *carriers);

/** Writes the frame's next payload symbol. */
CM_API void cm_link_framer_symbol(cm_link_framer *framer, const cm_complex *points,
                                  cm_complex *const *carriers);

/**
 * Samples to the carriers of whole frames, with mean power near 1. Each frame is found on its own,
 * so a gap costs only the frames that it touches. It takes carrier offsets to 32 carrier spacings,
 * levels from 1e-9 to 1e9, DC and an inverted spectrum. Two antennas must share their clock and
 * their oscillator.
 */
typedef struct cm_link_synchronizer cm_link_synchronizer;

CM_API cm_status cm_link_synchronizer_create(int antennas, cm_link_synchronizer **synchronizer,
                                             cm_error *error);
CM_API void cm_link_synchronizer_destroy(cm_link_synchronizer *synchronizer);

/** Returns how many samples it took: fewer than `count` when a symbol is ready. */
CM_API size_t cm_link_synchronizer_write(cm_link_synchronizer *synchronizer,
                                         const cm_complex *const *samples, size_t count);
CM_API void cm_link_synchronizer_finish(cm_link_synchronizer *synchronizer);

/**
 * Writes one symbol and returns its place in the frame, from 0; or returns -1 if none is ready. A
 * frame that is cut short is completed with zeros.
 */
CM_API int cm_link_synchronizer_read(cm_link_synchronizer *synchronizer,
                                     cm_complex *const *carriers);
CM_API bool cm_link_synchronizer_has_output(const cm_link_synchronizer *synchronizer);
CM_API const cm_link_synchronizer_status *
cm_link_synchronizer_get_status(const cm_link_synchronizer *synchronizer);

/** Undoes the framer: equalises, combines the antennas, and removes what is left of the offsets. */
typedef struct cm_link_deframer cm_link_deframer;

CM_API cm_status cm_link_deframer_create(int antennas, cm_link_deframer **deframer,
                                         cm_error *error);
CM_API void cm_link_deframer_destroy(cm_link_deframer *deframer);

/** As cm_link_receiver_set_profile(). The later stages learn the code from the service data. */
CM_API cm_status cm_link_deframer_set_profile(cm_link_deframer *deframer, const char *name,
                                              cm_error *error);

/** Takes the symbol at `place` in its frame. All output must have been read. */
CM_API void cm_link_deframer_write(cm_link_deframer *deframer, int place,
                                   const cm_complex *const *carriers);

/** The service data, if the next symbol to be read is a frame's first; otherwise NULL. */
CM_API const cm_link_service *cm_link_deframer_peek(const cm_link_deframer *deframer);

/**
 * Writes the points of one payload symbol with their signal-to-noise ratios, and returns their
 * number, or 0 if none is ready. Differential points hold their weight in their length, and have
 * weights of 1; for those, `weights` may be NULL. A frame with pilots comes out when it is
 * complete; one with unreadable service data, never.
 */
CM_API size_t cm_link_deframer_read(cm_link_deframer *deframer, cm_complex *points, float *weights);
CM_API bool cm_link_deframer_has_output(const cm_link_deframer *deframer);
CM_API const cm_link_deframer_status *cm_link_deframer_get_status(const cm_link_deframer *deframer);

/** Undoes the encoder. In the time deinterleaver, frames that never came count as erased. */
typedef struct cm_link_decoder cm_link_decoder;

typedef struct cm_link_frame {
    cm_link_service service;
    cm_verdict verdicts[CM_LINK_MAX_BLOCKS];
    uint8_t payload[CM_LINK_MAX_FRAME_BYTES];
} cm_link_frame;

CM_API cm_status cm_link_decoder_create(cm_link_decoder **decoder, cm_error *error);
CM_API void cm_link_decoder_destroy(cm_link_decoder *decoder);

/** Starts a received frame; NULL ends the input. False if output must be read first. */
CM_API bool cm_link_decoder_start(cm_link_decoder *decoder, const cm_link_service *service);

/** Takes the frame's next payload symbol. */
CM_API void cm_link_decoder_symbol(cm_link_decoder *decoder, const cm_complex *points,
                                   const float *weights);

/** A decoded frame, valid until the next start, or NULL. */
CM_API const cm_link_frame *cm_link_decoder_read(cm_link_decoder *decoder);

/** Of all blocks so far that did not fail. */
CM_API const cm_raw_errors *cm_link_decoder_get_raw_errors(const cm_link_decoder *decoder);

/**
 * Checks payloads and joins them into the streams. If a CRC fails, only the blocks whose verdicts
 * vouch for them count as good.
 */
typedef struct cm_link_unpacker cm_link_unpacker;

CM_API cm_status cm_link_unpacker_create(cm_link_unpacker **unpacker, cm_error *error);
CM_API void cm_link_unpacker_destroy(cm_link_unpacker *unpacker);

/** All output must have been read. Fails with CM_EINVAL if a piece is beyond the limits. */
CM_API cm_status cm_link_unpacker_write(cm_link_unpacker *unpacker, const cm_link_frame *frame);
CM_API void cm_link_unpacker_finish(cm_link_unpacker *unpacker);
CM_API size_t cm_link_unpacker_read(cm_link_unpacker *unpacker, unsigned stream, uint8_t *bytes,
                                    size_t capacity);
CM_API size_t cm_link_unpacker_datagram_bytes(const cm_link_unpacker *unpacker, unsigned stream);
CM_API bool cm_link_unpacker_has_output(const cm_link_unpacker *unpacker);
CM_API const cm_link_unpacker_status *cm_link_unpacker_get_status(const cm_link_unpacker *unpacker);
