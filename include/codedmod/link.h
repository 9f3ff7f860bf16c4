// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * The stages that are particular to the OFDM link; docs/link.md describes the signal.
 *
 *     splitter > packer > scrambler > multilevel encoder > interleaver > framer > OFDM modulator
 *     synchroniser > deframer > deinterleaver > multilevel decoder > scrambler > unpacker > joiner
 */

#include <codedmod/core.h>
#include <codedmod/ofdm.h>
#include <codedmod/stream.h>

enum {
    CM_LINK_FFT_SIZE = 1024,
    CM_LINK_CARRIERS = 900,
    CM_LINK_PREFIX_SAMPLES = 256,
    CM_LINK_TAPER_SAMPLES = 32,
    CM_LINK_SYMBOL_SAMPLES = CM_LINK_FFT_SIZE + CM_LINK_PREFIX_SAMPLES,
    CM_LINK_HEAD_SYMBOLS = 5, /**< silence, frequency control, chirp, and two of service data */
    CM_LINK_PAYLOAD_SYMBOLS = 120,
    CM_LINK_FRAME_SYMBOLS = CM_LINK_HEAD_SYMBOLS + CM_LINK_PAYLOAD_SYMBOLS,
    CM_LINK_FRAME_SAMPLES = CM_LINK_FRAME_SYMBOLS * CM_LINK_SYMBOL_SAMPLES,
    CM_LINK_USER_BYTES = 8,
    CM_LINK_MAX_FRAME_BYTES = 1 << 17, /**< no profile has more */
};

/** How the payload is coded. */
typedef struct cm_link_profile {
    const char *name;
    const char *constellation; /**< as in cm_multilevel_config */
    const char *levels;
    size_t block_bytes;
    size_t frame_bytes;
} cm_link_profile;

/** The profile that has this number on the air, or NULL. Numbers run from 0 without holes. */
CM_API const cm_link_profile *cm_link_profile_at(unsigned number);
CM_API cm_status cm_link_profile_find(const char *name, unsigned *number, cm_error *error);

/** Writes the frequency interleaver's CM_LINK_CARRIERS places. */
CM_API void cm_link_permutation(int32_t *permutation);

/** What the service symbols say about their frame. */
typedef struct cm_link_service {
    unsigned profile;
    uint32_t counter;
    cm_piece piece;
    uint32_t payload_crc;
    uint8_t user_bytes[CM_LINK_USER_BYTES];
} cm_link_service;

/** Writes each frame's service data at the transmitter, and checks the payload at the receiver. */
typedef struct cm_link_packer cm_link_packer;

typedef struct cm_link_totals {
    uint64_t frames_good;
    uint64_t frames_damaged;
    uint64_t blocks_good; /**< these three count only blocks that carry data */
    uint64_t blocks_corrected;
    uint64_t blocks_failed;
} cm_link_totals;

CM_API cm_status cm_link_packer_create(cm_link_packer **packer, cm_error *error);
CM_API void cm_link_packer_destroy(cm_link_packer *packer);

/** Fills in the counter and the CRC of a `service` whose other fields are set. */
CM_API void cm_link_pack(cm_link_packer *packer, cm_link_service *service, const uint8_t *payload);

/**
 * Hands a frame's payload to `joiner` and adds to `totals`. If the CRC fails, only the blocks
 * whose verdicts vouch for them count as good. Fails as cm_joiner_write() does, and with CM_EINVAL
 * if `service` has no such profile or length.
 */
CM_API cm_status cm_link_unpack(cm_link_packer *packer, const cm_link_service *service,
                                const uint8_t *payload, const cm_verdict *verdicts,
                                cm_joiner *joiner, cm_link_totals *totals);

/** Interleaved points to the carriers of frames: the head, the turns and differential coding. */
typedef struct cm_link_framer cm_link_framer;

CM_API cm_status cm_link_framer_create(cm_link_framer **framer, cm_error *error);
CM_API void cm_link_framer_destroy(cm_link_framer *framer);

/** Starts a frame, and writes its CM_LINK_HEAD_SYMBOLS symbols. */
CM_API void cm_link_framer_head(cm_link_framer *framer, const cm_link_service *service,
                                cm_complex *carriers);

/** Writes the frame's next payload symbol. */
CM_API void cm_link_framer_symbol(cm_link_framer *framer, const cm_complex *points,
                                  cm_complex *carriers);

/**
 * Samples to the carriers of whole frames, with mean power near 1. Each frame is found on its own,
 * so a gap costs only the frames that it touches. It takes carrier offsets to 32 carrier spacings,
 * levels from 1e-9 to 1e9, DC and an inverted spectrum. Driven like the objects of stream.h.
 */
typedef struct cm_link_synchronizer cm_link_synchronizer;

typedef struct cm_link_synchronizer_status {
    bool lock;
    bool inverted;
    double offset_carriers; /**< of the last frame, in the samples as they came */
    uint64_t frames_found;
    uint64_t samples;
    uint64_t bad_samples; /**< NaN or beyond 1e12, taken as zero */
} cm_link_synchronizer_status;

CM_API cm_status cm_link_synchronizer_create(cm_link_synchronizer **synchronizer, cm_error *error);
CM_API void cm_link_synchronizer_destroy(cm_link_synchronizer *synchronizer);

/** Returns how many samples it took: fewer than `count` when a symbol is ready. */
CM_API size_t cm_link_synchronizer_write(cm_link_synchronizer *synchronizer,
                                         const cm_complex *samples, size_t count);
CM_API void cm_link_synchronizer_finish(cm_link_synchronizer *synchronizer);

/**
 * Writes one symbol and returns its place in the frame, from 0; or returns -1 if none is ready.
 * A frame that is cut short is completed with zeros.
 */
CM_API int cm_link_synchronizer_read(cm_link_synchronizer *synchronizer, cm_complex *carriers);
CM_API bool cm_link_synchronizer_has_output(const cm_link_synchronizer *synchronizer);
CM_API const cm_link_synchronizer_status *
cm_link_synchronizer_get_status(const cm_link_synchronizer *synchronizer);

/** Undoes the framer, and removes what is left of the carrier and clock offsets. */
typedef struct cm_link_deframer cm_link_deframer;

typedef struct cm_link_deframer_status {
    uint64_t frames_read;
    uint64_t frames_unreadable;
    uint64_t frames_unsupported;
    double cn_db;              /**< with all distortion counted as noise; a running mean */
    double clock_offset_ppm;   /**< positive when the transmitter's is fast; a running mean */
    const cm_complex *channel; /**< the last frame's response on each carrier */
} cm_link_deframer_status;

CM_API cm_status cm_link_deframer_create(cm_link_deframer **deframer, cm_error *error);
CM_API void cm_link_deframer_destroy(cm_link_deframer *deframer);

/** Reads a frame's head. After CM_EDECODE or CM_EFORMAT, leave out the frame's payload. */
CM_API cm_status cm_link_deframer_head(cm_link_deframer *deframer, const cm_complex *carriers,
                                       cm_link_service *service);

/** Writes the points of the next payload symbol, each scaled by how far it can be trusted. */
CM_API void cm_link_deframer_symbol(cm_link_deframer *deframer, const cm_complex *carriers,
                                    cm_complex *points);

/** Takes that scale out of one symbol's points again, for a plot. */
CM_API void cm_link_deframer_equalize(const cm_link_deframer *deframer, const cm_complex *points,
                                      cm_complex *equalized);
CM_API const cm_link_deframer_status *cm_link_deframer_get_status(const cm_link_deframer *deframer);
