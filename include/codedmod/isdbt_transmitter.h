// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * The stages of the ISDB-T transmitter. cm_isdbt_transmitter is the last three in a row.
 *
 *     transport stream > multiplexer > slots > encoder > cells > framer > carriers > OFDM modulator
 */

#include <codedmod/isdbt.h>

/**
 * Places a transport stream's packets in the slots of multiplex frames.
 *
 * A stream of 188-byte packets (or of 204, with parity) keeps the pace that its PCRs give: its null
 * packets are dropped, free slots are filled with new ones, and PCRs are restamped. Without PCRs it
 * goes as fast as the layers allow. A 204-byte broadcast stream keeps its slots. RTP and M2TS
 * headers are taken off, and damage costs only the packets that it touches.
 *
 * Call `_write`, then `_read` until it has nothing more; at the end `_finish`, and `_read` again.
 */
typedef struct cm_isdbt_multiplexer cm_isdbt_multiplexer;

enum { CM_ISDBT_PIDS = 1 << 13 };

typedef struct cm_isdbt_route {
    unsigned pid;
    unsigned layer; /**< from 0 */
} cm_isdbt_route;

typedef struct cm_isdbt_multiplexer_config {
    cm_isdbt_settings settings;
    const cm_isdbt_route *routes; /**< other PIDs go to the layer with the highest bit rate */
    size_t route_count;
    double sample_rate; /**< which sets the pace of the slots; CM_ISDBT_SAMPLE_RATE for 6 MHz */
    /**
     * There is always a next slot, until the stream has ended and been sent. Write all that is at
     * hand before reading. Late packets go as soon as they can, and are never an error.
     */
    bool live;
    /**
     * With partial reception, a service whose PMT has a PID of 0x1FC8 to 0x1FCF goes to layer A
     * with the station's tables, unless `routes` say otherwise, and its PCRs get fixed slots. A
     * broadcast stream's information packets (IIPs) are followed, and stay in their slots for
     * cm_isdbt_transmitter_write().
     */
    bool heed_tables;
} cm_isdbt_multiplexer_config;

typedef struct cm_isdbt_multiplexer_status {
    uint64_t packets_sent[CM_ISDBT_MAX_LAYERS]; /**< without the padding */
    bool broadcast_stream;
    /** Empty unless the input is no transport stream or does not fit. It then takes no more. */
    cm_error error;
    uint64_t bytes_skipped; /**< that were no part of a whole packet */
    double bit_rates[CM_ISDBT_MAX_LAYERS];
    /** Of each layer's part of the stream, where that was too fast for the layer; else 0. */
    double excess_bit_rates[CM_ISDBT_MAX_LAYERS];
} cm_isdbt_multiplexer_status;

CM_API cm_status cm_isdbt_multiplexer_create(const cm_isdbt_multiplexer_config *config,
                                             cm_isdbt_multiplexer **multiplexer, cm_error *error);
CM_API void cm_isdbt_multiplexer_destroy(cm_isdbt_multiplexer *multiplexer);

/** Returns how many bytes it took: fewer than `count` when slots must be read first. */
CM_API size_t cm_isdbt_multiplexer_write(cm_isdbt_multiplexer *multiplexer, const uint8_t *bytes,
                                         size_t count);
CM_API void cm_isdbt_multiplexer_finish(cm_isdbt_multiplexer *multiplexer);

/** While it is on, every PMT gets the emergency descriptor, for its own service and all areas. */
CM_API void cm_isdbt_multiplexer_set_alarm(cm_isdbt_multiplexer *multiplexer, bool alarm);

/** Writes slots of 188 bytes, and returns their number: fewer than `capacity` when it has no more.
 */
CM_API size_t cm_isdbt_multiplexer_read(cm_isdbt_multiplexer *multiplexer, uint8_t *slots,
                                        size_t capacity);
CM_API bool cm_isdbt_multiplexer_has_output(const cm_isdbt_multiplexer *multiplexer);
CM_API const cm_isdbt_multiplexer_status *
cm_isdbt_multiplexer_get_status(const cm_isdbt_multiplexer *multiplexer);

/** Looks for the information packet (IIP) of a broadcast stream, and reads its settings and alarm
 * flag. */
CM_API bool cm_isdbt_find_iip(const uint8_t *bytes, size_t count, cm_isdbt_settings *settings,
                              bool *alarm);

/**
 * Slots to frequency-interleaved cells, from the first symbol of a frame. The interleavers start
 * full of null packets, and `_finish` flushes them with more, so that a receiver gets every packet.
 */
typedef struct cm_isdbt_encoder cm_isdbt_encoder;

CM_API cm_status cm_isdbt_encoder_create(const cm_isdbt_settings *settings,
                                         cm_isdbt_encoder **encoder, cm_error *error);
CM_API void cm_isdbt_encoder_destroy(cm_isdbt_encoder *encoder);

/** Returns how many slots it took: fewer than `count` when symbols must be read first. */
CM_API size_t cm_isdbt_encoder_write(cm_isdbt_encoder *encoder, const uint8_t *slots, size_t count);
CM_API void cm_isdbt_encoder_finish(cm_isdbt_encoder *encoder);

/** Writes one symbol's cells, or returns false. */
CM_API bool cm_isdbt_encoder_read(cm_isdbt_encoder *encoder, cm_complex *cells);
CM_API bool cm_isdbt_encoder_has_output(const cm_isdbt_encoder *encoder);

/** Cells to carriers: adds the pilots, TMCC and empty AC. */
typedef struct cm_isdbt_framer cm_isdbt_framer;

CM_API cm_status cm_isdbt_framer_create(const cm_isdbt_settings *settings, cm_isdbt_framer **framer,
                                        cm_error *error);
CM_API void cm_isdbt_framer_destroy(cm_isdbt_framer *framer);

/** Sets the emergency alarm flag, from the next frame on. */
CM_API void cm_isdbt_framer_set_alarm(cm_isdbt_framer *framer, bool alarm);

/**
 * Announces that `next`, with the same mode and guard, applies after 1 to 15 more frames. The
 * caller then goes on with a new encoder and framer, or a new transmitter. What the interleavers
 * hold at that time is lost. To lose nothing, finish the encoder and time the change for the end of
 * its flush, which takes the shape's `delay_frames` + 2 frames after the last frame of data.
 */
CM_API cm_status cm_isdbt_framer_announce(cm_isdbt_framer *framer, const cm_isdbt_settings *next,
                                          unsigned frames, cm_error *error);

/** Converts one symbol. */
CM_API void cm_isdbt_framer_run(cm_isdbt_framer *framer, const cm_complex *cells,
                                cm_complex *carriers);

/** Slots to samples, at an RMS level of 0.25. */
typedef struct cm_isdbt_transmitter cm_isdbt_transmitter;

CM_API cm_status cm_isdbt_transmitter_create(const cm_isdbt_settings *settings,
                                             cm_isdbt_transmitter **transmitter, cm_error *error);

/** The same, but it cuts the peaks as deep as a MER of 35 dB allows, and rises to full scale. */
CM_API cm_status cm_isdbt_transmitter_create_boosted(const cm_isdbt_settings *settings,
                                                     cm_isdbt_transmitter **transmitter,
                                                     cm_error *error);
CM_API void cm_isdbt_transmitter_destroy(cm_isdbt_transmitter *transmitter);

/**
 * As cm_isdbt_encoder_write(), but an IIP in a slot of no layer gives the next frame its alarm flag
 * and countdown. When the IIPs change the layers, the transmitter allocates a new encoder, and what
 * the interleavers held is lost.
 */
CM_API size_t cm_isdbt_transmitter_write(cm_isdbt_transmitter *transmitter, const uint8_t *slots,
                                         size_t count);
CM_API void cm_isdbt_transmitter_finish(cm_isdbt_transmitter *transmitter);

/** Its encoder, which takes the slots and ignores IIPs. Use either this or the two calls above. */
CM_API cm_isdbt_encoder *cm_isdbt_transmitter_input(cm_isdbt_transmitter *transmitter);

/** Its framer, for the alarm and for announcements. */
CM_API cm_isdbt_framer *cm_isdbt_transmitter_framer(cm_isdbt_transmitter *transmitter);

/** Writes one symbol with its guard interval, or returns false. */
CM_API bool cm_isdbt_transmitter_read(cm_isdbt_transmitter *transmitter, cm_complex *samples);
CM_API bool cm_isdbt_transmitter_has_output(const cm_isdbt_transmitter *transmitter);
