// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * The ISDB-T receiver, cm_isdbt_receiver at the end of this file, and its stages. They pass on one
 * OFDM symbol at a time:
 *
 *     samples > synchroniser > carriers > equaliser > cells > deinterleaver > soft bits > decoder
 *
 * Only the synchroniser is told anything; the others follow the cm_isdbt_symbol that it writes.
 */

#include <codedmod/front_end.h>
#include <codedmod/isdbt.h>

/** What is known about an OFDM symbol. Its settings must pass cm_isdbt_settings_check(). */
typedef struct cm_isdbt_symbol {
    cm_isdbt_settings settings;
    bool oneseg;
    unsigned index; /**< in the frame */
    bool restart;   /**< it does not follow the one before: the first, or with new settings */
    int echo_centre_samples; /**< the paths lie within half a guard of this delay */
} cm_isdbt_symbol;

enum { CM_ISDBT_EARTHQUAKE_AREAS = 56 };

/** Japan's earthquake warning on AC. The details of the last one stay after it has ended. */
typedef struct cm_isdbt_earthquake {
    bool active;
    uint64_t frames;    /**< that carried a warning; without any, the rest means nothing */
    unsigned kind;      /**< 0 to 3 */
    unsigned update;    /**< counts the changes, modulo 4 */
    unsigned time;      /**< 31 bits, as they were sent */
    uint64_t areas;     /**< bit n is set if the n-th area is warned, once that page has come */
    bool has_epicentre; /**< the page with the rest has come */
    unsigned id;
    bool cancelled;
    double latitude_degrees;  /**< positive in the north */
    double longitude_degrees; /**< positive in the east */
    unsigned depth_km;
} cm_isdbt_earthquake;

/**
 * Samples to carriers. It finds mode, guard, offsets and inversion, and holds one frame back until
 * it has read TMCC, so that the output starts with the first symbol of the input. Symbols that were
 * lost with dropped samples come out as zeros, which keeps the deinterleavers in step.
 *
 * Call `_write`, then `_read` until it has nothing more; at the end `_finish`, and `_read` again.
 */
typedef struct cm_isdbt_synchronizer cm_isdbt_synchronizer;

typedef struct cm_isdbt_synchronizer_status {
    bool lock;
    bool inverted;
    bool alarm;                 /**< TMCC's emergency alarm flag */
    cm_isdbt_settings settings; /**< mode 0 until a signal is found; no layers until TMCC is read */
    double offset_cycles_per_sample; /**< of the carrier, in the samples as they came */
    double clock_offset_ppm;         /**< positive when the transmitter's is fast */
    uint64_t tmcc_good;
    uint64_t tmcc_failed;
    uint64_t
        tmcc_unsupported;   /**< intact, but not television, or one-seg without partial reception */
    uint64_t interruptions; /**< times that it locked again after losing the signal */
    uint64_t settings_changes;
    uint64_t samples;
    uint64_t bad_samples; /**< NaN or beyond 1e12, taken as zero */
    cm_front_end_status front_end;
    cm_isdbt_earthquake earthquake;
} cm_isdbt_synchronizer_status;

/** With `oneseg` it takes the centre segment alone, at an eighth of the sample rate. */
CM_API cm_status cm_isdbt_synchronizer_create(bool oneseg, cm_isdbt_synchronizer **synchronizer,
                                              cm_error *error);
CM_API void cm_isdbt_synchronizer_destroy(cm_isdbt_synchronizer *synchronizer);

/** Returns how many samples it took: fewer than `count` when a symbol is ready. */
CM_API size_t cm_isdbt_synchronizer_write(cm_isdbt_synchronizer *synchronizer,
                                          const cm_complex *samples, size_t count);
CM_API void cm_isdbt_synchronizer_finish(cm_isdbt_synchronizer *synchronizer);

/** Writes one symbol, and returns the number of its carriers, or 0 if none is ready. */
CM_API size_t cm_isdbt_synchronizer_read(cm_isdbt_synchronizer *synchronizer, cm_complex *carriers,
                                         cm_isdbt_symbol *symbol);
CM_API bool cm_isdbt_synchronizer_has_output(const cm_isdbt_synchronizer *synchronizer);
CM_API const cm_isdbt_synchronizer_status *
cm_isdbt_synchronizer_get_status(const cm_isdbt_synchronizer *synchronizer);

/**
 * Carriers to data cells of mean power 1, still frequency-interleaved, each with its
 * signal-to-noise ratio as its weight. DQPSK comes out as QPSK. It holds a few symbols back.
 */
typedef struct cm_isdbt_equalizer cm_isdbt_equalizer;

typedef struct cm_isdbt_equalizer_status {
    double mer_db[CM_ISDBT_MAX_LAYERS]; /**< running means; 0 for a layer that is not received */
    size_t carriers;
    const cm_complex *channel; /**< the last response on each carrier; 0 in DQPSK segments */
    uint64_t frames_plotted;   /**< whose middle symbol has been read */
    const cm_complex *points;  /**< the cells of the last such symbol */
    size_t point_count;
} cm_isdbt_equalizer_status;

CM_API cm_status cm_isdbt_equalizer_create(cm_isdbt_equalizer **equalizer, cm_error *error);
CM_API void cm_isdbt_equalizer_destroy(cm_isdbt_equalizer *equalizer);

/** False if output must be read first. */
CM_API bool cm_isdbt_equalizer_write(cm_isdbt_equalizer *equalizer, const cm_isdbt_symbol *symbol,
                                     const cm_complex *carriers);
CM_API void cm_isdbt_equalizer_finish(cm_isdbt_equalizer *equalizer);

/** Writes one symbol, and returns the number of its cells, or 0 if none is ready. */
CM_API size_t cm_isdbt_equalizer_read(cm_isdbt_equalizer *equalizer, cm_complex *cells,
                                      float *weights, cm_isdbt_symbol *symbol);
CM_API bool cm_isdbt_equalizer_has_output(const cm_isdbt_equalizer *equalizer);
CM_API const cm_isdbt_equalizer_status *
cm_isdbt_equalizer_get_status(const cm_isdbt_equalizer *equalizer);

/**
 * Cells to the soft bits of layer A, then B, then C: pre-demapping, the frequency and time
 * deinterleavers, bit conversion and the bit deinterleaver. See codedmod/predemapper.h.
 */
typedef struct cm_isdbt_deinterleaver cm_isdbt_deinterleaver;

typedef struct cm_isdbt_deinterleaver_config {
    unsigned word_bits;   /**< 6, 8, 10, 12 or 16; or 0 for cells and weights as floats */
    bool frequency_first; /**< deinterleave in frequency before pre-demapping; the words are the
                             same */
    bool three_bit;       /**< as in cm_bit_converter_config */
} cm_isdbt_deinterleaver_config;

CM_API cm_status cm_isdbt_deinterleaver_create(const cm_isdbt_deinterleaver_config *config,
                                               cm_isdbt_deinterleaver **deinterleaver,
                                               cm_error *error);
CM_API void cm_isdbt_deinterleaver_destroy(cm_isdbt_deinterleaver *deinterleaver);

/** Converts one symbol, and returns the number of its soft bits. */
CM_API size_t cm_isdbt_deinterleaver_run(cm_isdbt_deinterleaver *deinterleaver,
                                         const cm_isdbt_symbol *symbol, const cm_complex *cells,
                                         const float *weights, int8_t *soft);

/** What the time deinterleaver holds with the present settings; at first, with the longest. */
CM_API size_t cm_isdbt_deinterleaver_memory_bytes(const cm_isdbt_deinterleaver *deinterleaver);

/**
 * Soft bits to one transport stream. The layers are merged in the slots of the multiplex frame,
 * with null packets in the empty ones, so that PCRs stay exact. One layer alone comes without
 * those. A packet that cannot be corrected has the transport error bit.
 */
typedef struct cm_isdbt_decoder cm_isdbt_decoder;

typedef struct cm_isdbt_packet_counts {
    uint64_t good;
    uint64_t corrected; /**< by Reed-Solomon */
    uint64_t failed;
    uint64_t bits_corrected; /**< in the corrected packets' 204 bytes */
    uint64_t nulls;          /**< among the good and the corrected */
    bool idle; /**< all so far were null packets, for longer than a transmitter takes to start */
    uint64_t code_bits;     /**< that Viterbi has decoded since the deinterleavers were full */
    double code_bit_errors; /**< among those; an erased bit counts as a half */
} cm_isdbt_packet_counts;

/** Which layers a receiver decodes. */
typedef enum cm_isdbt_layer_choice {
    CM_ISDBT_ALL_LAYERS,
    CM_ISDBT_ONLY_A,
    CM_ISDBT_ONLY_B,
    CM_ISDBT_ONLY_C,
} cm_isdbt_layer_choice;

CM_API cm_status cm_isdbt_decoder_create(cm_isdbt_layer_choice layer, cm_isdbt_decoder **decoder,
                                         cm_error *error);
CM_API void cm_isdbt_decoder_destroy(cm_isdbt_decoder *decoder);

/** False if output must be read first. */
CM_API bool cm_isdbt_decoder_write(cm_isdbt_decoder *decoder, const cm_isdbt_symbol *symbol,
                                   const int8_t *soft);
CM_API void cm_isdbt_decoder_finish(cm_isdbt_decoder *decoder);

/** Returns the number of packets written: fewer than `capacity` when it has no more. */
CM_API size_t cm_isdbt_decoder_read(cm_isdbt_decoder *decoder, uint8_t *packets, size_t capacity);
CM_API bool cm_isdbt_decoder_has_output(const cm_isdbt_decoder *decoder);

/** One for each of CM_ISDBT_MAX_LAYERS. */
CM_API const cm_isdbt_packet_counts *cm_isdbt_decoder_get_counts(const cm_isdbt_decoder *decoder);

/** Samples to a transport stream: all the stages in a row. */
typedef struct cm_isdbt_receiver cm_isdbt_receiver;

/** All zeros give all layers, with words of 16 bits. */
typedef struct cm_isdbt_receiver_config {
    bool oneseg; /**< as for the synchroniser */
    cm_isdbt_layer_choice layer;
    const cm_isdbt_deinterleaver_config *deinterleaver; /**< or NULL; copied */
} cm_isdbt_receiver_config;

typedef struct cm_isdbt_receiver_status {
    const cm_isdbt_synchronizer_status *synchronizer;
    const cm_isdbt_equalizer_status *equalizer;
    size_t deinterleaver_bytes;            /**< as from cm_isdbt_deinterleaver_memory_bytes() */
    const cm_isdbt_packet_counts *packets; /**< one for each of CM_ISDBT_MAX_LAYERS */
} cm_isdbt_receiver_status;

CM_API cm_status cm_isdbt_receiver_create(const cm_isdbt_receiver_config *config,
                                          cm_isdbt_receiver **receiver, cm_error *error);
CM_API void cm_isdbt_receiver_destroy(cm_isdbt_receiver *receiver);

/** Returns how many samples it took: fewer than `count` when it has output. */
CM_API size_t cm_isdbt_receiver_write(cm_isdbt_receiver *receiver, const cm_complex *samples,
                                      size_t count);
CM_API void cm_isdbt_receiver_finish(cm_isdbt_receiver *receiver);

/** Returns the number of packets written: fewer than `capacity` when it has no more. */
CM_API size_t cm_isdbt_receiver_read(cm_isdbt_receiver *receiver, uint8_t *packets,
                                     size_t capacity);
CM_API bool cm_isdbt_receiver_has_output(const cm_isdbt_receiver *receiver);
CM_API const cm_isdbt_receiver_status *
cm_isdbt_receiver_get_status(const cm_isdbt_receiver *receiver);
