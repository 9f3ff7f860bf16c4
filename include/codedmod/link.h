// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * The OFDM link as a whole; docs/formats/ describes the signal, and codedmod/link_stages.h has the
 * stages that these two objects are made of.
 *
 * Both are driven alike: `_write`, then `_read` until it has nothing more; at the end of the input
 * `_finish`, and `_read` again. `samples` holds a pointer for each antenna.
 */

#include <codedmod/core.h>
#include <codedmod/front_end.h>
#include <codedmod/multilevel.h>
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
    CM_LINK_STREAMS = 2,
    CM_LINK_MAX_ANTENNAS = 2,
    CM_LINK_MAX_INTERLEAVE_FRAMES = 20,
    CM_LINK_OWN_PROFILE = 127, /**< the number of every profile of one's own */
};

/** How a stream is coded. */
typedef struct cm_link_profile {
    const char *name;
    const char *constellation; /**< as in cm_multilevel_config */
    const char *levels;
    size_t block_points;
    size_t block_bytes;
} cm_link_profile;

/** The built-in profile that has this number on the air, or NULL. Numbers run from 0 without holes.
 */
CM_API const cm_link_profile *cm_link_profile_at(unsigned number);
CM_API cm_status cm_link_profile_named(const char *name, unsigned *number, cm_error *error);

/** A profile that is not built in. cm_link_layout_set_profile() fills this in; zeros mean none. */
typedef struct cm_link_own_profile {
    char name[256]; /**< "CONSTELLATION: LEVELS" */
    uint32_t block_points;
    uint32_t block_bytes;
    uint32_t fingerprint; /**< goes on the air; the same for every spelling of a code */
    float clip_ratio;     /**< for a boost, as in cm_ofdm_modulator_config */
} cm_link_own_profile;

/** How a frame is put together. */
typedef struct cm_link_layout {
    unsigned profiles[CM_LINK_STREAMS];
    unsigned second_sixths;     /**< the second stream's share of the frame, 0 to 5 */
    unsigned interleave_frames; /**< 0 to CM_LINK_MAX_INTERLEAVE_FRAMES */
    unsigned antennas;          /**< of the transmitter */
    cm_link_own_profile own;    /**< of the streams that have CM_LINK_OWN_PROFILE */
} cm_link_layout;

/**
 * Gives a stream a built-in profile, or one of one's own such as "8psk: rs(120,60) rs(120,100)
 * uncoded": the two texts of a cm_multilevel_config, for a block of up to 17,280 points. A layout
 * has room for one such code, and the receiver must be given it too.
 */
CM_API cm_status cm_link_layout_set_profile(cm_link_layout *layout, unsigned stream,
                                            const char *name, cm_error *error);

CM_API cm_status cm_link_layout_check(const cm_link_layout *layout, cm_error *error);

typedef struct cm_link_shape {
    bool differential;    /**< `classic` alone is; all other frames have pilots */
    size_t symbol_points; /**< 900, or 864 beside pilots */
    size_t blocks[CM_LINK_STREAMS];
    size_t bytes[CM_LINK_STREAMS];
} cm_link_shape;

/** The layout must pass the check. */
CM_API cm_link_shape cm_link_shape_of(const cm_link_layout *layout);

typedef struct cm_link_config {
    cm_link_layout layout;
    bool transport_stream[CM_LINK_STREAMS];
    uint8_t user_bytes[CM_LINK_USER_BYTES];
    /**
     * At which the signal will be played. With it, transport streams are realigned and measured, as
     * cm_splitter_config says. `live` needs it.
     */
    double sample_rate;
    /**
     * There is always a next frame, which takes whatever has been written and is due. A transport
     * stream keeps the pace of its PCRs.
     */
    bool live;
    /**
     * Each write to the stream is one datagram, taken whole or not at all. Frames then do not wait
     * to be full; without `live` the signal pauses when all has been sent.
     */
    bool datagrams[CM_LINK_STREAMS];
    uint32_t stream_seed; /**< as in cm_splitter_config */
    /** Cuts the peaks as deep as the profiles bear, and raises the signal to full scale. */
    bool boost;
} cm_link_config;

/** Bytes to samples. Without `boost` their RMS level is 0.25 on each antenna. */
typedef struct cm_link_transmitter cm_link_transmitter;

/** Cuts the streams into frames; see codedmod/link_stages.h for the rest of it. */
typedef struct cm_link_packer cm_link_packer;

CM_API cm_status cm_link_transmitter_create(const cm_link_config *config,
                                            cm_link_transmitter **transmitter, cm_error *error);
CM_API void cm_link_transmitter_destroy(cm_link_transmitter *transmitter);

/** The transmitter's input, for the functions below. */
CM_API cm_link_packer *cm_link_transmitter_input(cm_link_transmitter *transmitter);

/** Returns how many bytes it took: fewer than `count` when this stream has enough for a frame. */
CM_API size_t cm_link_packer_write(cm_link_packer *packer, unsigned stream, const uint8_t *bytes,
                                   size_t count);
CM_API void cm_link_packer_finish(cm_link_packer *packer, unsigned stream);

/** Whether the next frame waits for more of this stream. */
CM_API bool cm_link_packer_is_hungry(const cm_link_packer *packer, unsigned stream);

/** As cm_link_layout_set_profile(), from the first frame that holds no bytes yet, without loss. */
CM_API cm_status cm_link_packer_set_profile(cm_link_packer *packer, unsigned stream,
                                            const char *name, cm_error *error);
CM_API void cm_link_packer_set_user_bytes(cm_link_packer *packer, const uint8_t *user_bytes);

/** Whether the last frame has been read. */
CM_API bool cm_link_packer_has_ended(const cm_link_packer *packer);

/** NULL for a stream beyond CM_LINK_STREAMS. */
CM_API const cm_splitter_status *cm_link_packer_get_status(const cm_link_packer *packer,
                                                           unsigned stream);

/** Writes one symbol of CM_LINK_SYMBOL_SAMPLES, or returns false. */
CM_API bool cm_link_transmitter_read(cm_link_transmitter *transmitter, cm_complex *const *samples);
CM_API bool cm_link_transmitter_has_output(const cm_link_transmitter *transmitter);

typedef struct cm_link_synchronizer_status {
    bool lock;
    bool inverted;
    double offset_carriers; /**< of the last frame, in the samples as they came */
    uint64_t frames_found;
    uint64_t samples;
    uint64_t bad_samples; /**< NaN or beyond 1e12, taken as zero */
    cm_front_end_status front_end;
} cm_link_synchronizer_status;

typedef struct cm_link_deframer_status {
    uint64_t frames_read;
    uint64_t frames_unreadable;
    uint64_t frames_unsupported;
    double cn_db; /**< of all antennas together, with all distortion counted as noise; a running
                     mean */
    double clock_offset_ppm; /**< positive when the transmitter's is fast; a running mean */
    const cm_complex
        *channel;             /**< the last head's response on each carrier, at the first antenna */
    const cm_complex *points; /**< of the last frame's first symbol, equalised */
    size_t point_count;
    /** The fading's largest shift, in carrier spacings; a running mean. NaN without pilots. */
    double doppler_carriers;
    uint64_t frames_other_code; /**< with a profile of the sender's own that this end lacks */
} cm_link_deframer_status;

typedef struct cm_link_stream_totals {
    bool transport_stream;
    uint64_t frames_good;
    uint64_t frames_failed;
    uint64_t blocks_good; /**< these three count only blocks that carry data */
    uint64_t blocks_corrected;
    uint64_t blocks_failed;
    const cm_joiner_totals *bytes;
} cm_link_stream_totals;

typedef struct cm_link_unpacker_status {
    cm_link_layout layout; /**< of the last frame; no antennas before the first */
    uint8_t user_bytes[CM_LINK_USER_BYTES];
    cm_link_stream_totals streams[CM_LINK_STREAMS];
} cm_link_unpacker_status;

typedef struct cm_link_receiver_status {
    const cm_link_synchronizer_status *synchronizer;
    const cm_link_deframer_status *deframer;
    const cm_link_unpacker_status *unpacker;
    const cm_raw_errors *raw_errors; /**< of all blocks that did not fail */
} cm_link_receiver_status;

/** Samples to bytes. It takes every setting from the signal, and combines one or two antennas. */
typedef struct cm_link_receiver cm_link_receiver;

CM_API cm_status cm_link_receiver_create(int antennas, cm_link_receiver **receiver,
                                         cm_error *error);
CM_API void cm_link_receiver_destroy(cm_link_receiver *receiver);

/** Makes a profile of one's own known, beside the built-in ones. Call it before the first write. */
CM_API cm_status cm_link_receiver_set_profile(cm_link_receiver *receiver, const char *name,
                                              cm_error *error);

/** Returns how many samples it took: fewer than `count` when either stream has output. */
CM_API size_t cm_link_receiver_write(cm_link_receiver *receiver, const cm_complex *const *samples,
                                     size_t count);
CM_API void cm_link_receiver_finish(cm_link_receiver *receiver);

/** Returns the number of bytes written, at most those of one frame or datagram. Read both streams.
 */
CM_API size_t cm_link_receiver_read(cm_link_receiver *receiver, unsigned stream, uint8_t *bytes,
                                    size_t capacity);

/** The length of the datagram that the stream's next read begins, or 0. */
CM_API size_t cm_link_receiver_datagram_bytes(const cm_link_receiver *receiver, unsigned stream);
CM_API bool cm_link_receiver_has_output(const cm_link_receiver *receiver);
CM_API const cm_link_receiver_status *cm_link_receiver_get_status(const cm_link_receiver *receiver);
