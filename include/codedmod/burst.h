// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * The single-carrier front end of `packet`, `stepped` and `diversity`; docs/formats/ describes the
 * signal. A burst is a head from each antenna in turn, and then one system's payload symbols.
 *
 *     packer > a system's encoder > heads and pulses
 *     synchroniser > a system's demodulator > unpacker
 */

#include <codedmod/core.h>
#include <codedmod/front_end.h>
#include <codedmod/stream.h>

enum {
    CM_BURST_MAX_DATA_BYTES = 65535,
    CM_BURST_MAX_PAYLOAD_BYTES =
        CM_BURST_MAX_DATA_BYTES + 15, /**< with a piece's place and the CRC */
    CM_BURST_MAX_SYMBOLS = 1 << 21,   /**< of a payload */
    CM_BURST_MAX_ANTENNAS = 4,
    CM_BURST_MAX_SPS = 32,
    CM_BURST_HEAD_SYMBOLS = 372,   /**< preamble and header */
    CM_BURST_PULSE_SYMBOLS = 16,   /**< the length of a pulse, and so the gap between bursts */
    CM_BURST_CHANNEL_SYMBOLS = 48, /**< the longest response, pulses included */
    CM_BURST_LAG_SYMBOLS = 512,    /**< that a receiver may need after a burst, to pass it on */
    CM_BURST_LEAD_SAMPLES = 96,    /**< that the synchroniser writes before a payload */
};

typedef enum cm_burst_system {
    CM_BURST_PACKET,
    CM_BURST_STEPPED,
    CM_BURST_DIVERSITY,
} cm_burst_system;

typedef struct cm_burst_header {
    /* The packer's fields. */
    uint16_t sequence;
    bool piece;   /**< the data is a piece of a stream */
    size_t bytes; /**< of the payload */
    /* The encoder's fields. */
    unsigned system; /**< a cm_burst_system */
    uint16_t mode;   /**< the system's settings */
    unsigned antennas;
    size_t symbols; /**< of the payload */
} cm_burst_header;

/** Adds a CRC to data and scrambles it; at the receiver, the reverse. */
typedef struct cm_burst_packer cm_burst_packer;

CM_API cm_status cm_burst_packer_create(cm_burst_packer **packer, cm_error *error);
CM_API void cm_burst_packer_destroy(cm_burst_packer *packer);

/**
 * Writes the payload for up to CM_BURST_MAX_DATA_BYTES, and returns the next header with the
 * packer's fields. `piece` says where they belong in a stream, or is NULL for a packet on its own.
 */
CM_API cm_burst_header cm_burst_pack(cm_burst_packer *packer, const cm_piece *piece,
                                     const uint8_t *data, size_t count, uint8_t *payload);

/**
 * Descrambles `payload` in place, and returns the data within it, or NULL if it is damaged. Writes
 * the data's length and place into `piece`; a packet on its own is a whole stream.
 */
CM_API const uint8_t *cm_burst_unpack(const cm_burst_packer *packer, const cm_burst_header *header,
                                      uint8_t *payload, cm_piece *piece);

/** Payload symbols of mean power 1 to samples with an RMS level of 0.25. */
typedef struct cm_burst_modulator cm_burst_modulator;

/** `sps`, the samples in a symbol, is 2 to CM_BURST_MAX_SPS. */
CM_API cm_status cm_burst_modulator_create(int sps, cm_burst_modulator **modulator,
                                           cm_error *error);
CM_API void cm_burst_modulator_destroy(cm_burst_modulator *modulator);

/** A burst's length in symbols, with its heads and the tail of its last pulse. */
CM_API size_t cm_burst_length(const cm_burst_header *header);

/** For `antenna`: the heads of all, from one transmitter with an RF switch. */
enum { CM_BURST_ALL_ANTENNAS = CM_BURST_MAX_ANTENNAS };

/** Writes sps samples for each of `count` symbols of one antenna's burst, from symbol `first` on.
 */
CM_API void cm_burst_modulate(cm_burst_modulator *modulator, const cm_burst_header *header,
                              unsigned antenna, const cm_complex *payload, size_t first,
                              size_t count, cm_complex *samples);

/** The response to one symbol, through both pulse filters, at two samples a symbol. */
typedef struct cm_burst_channel {
    cm_complex taps[2 * CM_BURST_CHANNEL_SYMBOLS];
    float noise; /**< power in a sample */
} cm_burst_channel;

/** Writes its gain at `count` frequencies across the symbol rate, without the pulses' own. */
CM_API void cm_burst_channel_response(const cm_burst_channel *channel, cm_complex *response,
                                      size_t count);

/** What the synchroniser knows about a burst. */
typedef struct cm_burst {
    cm_burst_header header;
    size_t samples;           /**< that it will write */
    cm_burst_channel channel; /**< of the clearest head; tap 0 of the payload's first symbol is
                                 sample CM_BURST_LEAD_SAMPLES */
    float cn_db;
    double offset_cycles_per_symbol; /**< of the carrier, in the samples as they came */
    bool inverted;
} cm_burst;

/**
 * Finds bursts at any level in samples at two a symbol, with carrier offsets up to 5% of the symbol
 * rate. It writes each payload's samples after the matched filter, at a power near 1 and free of
 * DC, the offset and an inversion. The search never pauses: a burst ends early if another one
 * starts.
 *
 * Call `_write`, then `_start` and `_read` until they have nothing more; at the end `_finish`, and
 * those two again. `samples` holds a pointer for each receive antenna.
 */
typedef struct cm_burst_synchronizer cm_burst_synchronizer;

typedef struct cm_burst_synchronizer_status {
    bool lock; /**< a burst has come within the last 100,000 symbols */
    uint64_t bursts_found;
    uint64_t headers_unreadable;
    uint64_t headers_unsupported; /**< of a later format version */
    uint64_t samples;
    uint64_t bad_samples; /**< NaN or beyond 1e12, taken as zero */
    const cm_burst *last;
    cm_front_end_status front_end;
} cm_burst_synchronizer_status;

CM_API cm_status cm_burst_synchronizer_create(int antennas, cm_burst_synchronizer **synchronizer,
                                              cm_error *error);
CM_API void cm_burst_synchronizer_destroy(cm_burst_synchronizer *synchronizer);

/** Returns how many samples it took: fewer than `count` when output is waiting. */
CM_API size_t cm_burst_synchronizer_write(cm_burst_synchronizer *synchronizer,
                                          const cm_complex *const *samples, size_t count);
CM_API void cm_burst_synchronizer_finish(cm_burst_synchronizer *synchronizer);

/** The burst that the next sample read will start, once; otherwise NULL. */
CM_API const cm_burst *cm_burst_synchronizer_start(cm_burst_synchronizer *synchronizer);

/** Returns the number of samples written, all of one burst. */
CM_API size_t cm_burst_synchronizer_read(cm_burst_synchronizer *synchronizer,
                                         cm_complex *const *samples, size_t capacity);
CM_API bool cm_burst_synchronizer_has_output(const cm_burst_synchronizer *synchronizer);
CM_API const cm_burst_synchronizer_status *
cm_burst_synchronizer_get_status(const cm_burst_synchronizer *synchronizer);

enum { CM_BURST_PLOT_POINTS = 4096 };

/** What a system's demodulator has measured on a payload. */
typedef struct cm_burst_quality {
    float mer_db;
    float clock_offset_ppm; /**< positive when the transmitter's is fast; rough in a short burst */
    size_t corrections;     /**< by the outer code */
    size_t point_count;
    cm_complex points[CM_BURST_PLOT_POINTS]; /**< the first ones, equalised */
    size_t correctable; /**< bytes or coordinates, of which `corrections` is a part; 0 without a
                           code */
} cm_burst_quality;
