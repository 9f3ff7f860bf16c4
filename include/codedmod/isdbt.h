// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/** The settings of an ISDB-T signal (ARIB STD-B31, ABNT NBR 15601), and what follows from them. */

#include <codedmod/core.h>
#include <codedmod/ofdm.h>
#include <codedmod/stream.h>

/** Of a 6 MHz channel. Other widths change only this. One-seg alone runs at an eighth of it. */
#define CM_ISDBT_SAMPLE_RATE (512e6 / 63)

enum {
    CM_ISDBT_SEGMENTS = 13,
    CM_ISDBT_MAX_LAYERS = 3,
    CM_ISDBT_FRAME_SYMBOLS = 204,
    CM_ISDBT_MAX_FFT_SIZE = 8192,
    CM_ISDBT_MAX_CARRIERS = 5617,
    CM_ISDBT_MAX_CELLS = 4992, /**< data carriers in a symbol */
    CM_ISDBT_MAX_SOFT_BITS = 6 * CM_ISDBT_MAX_CELLS,
    CM_ISDBT_MAX_PACKETS = 3276, /**< in a frame */
    CM_ISDBT_MAX_SLOTS = 5120,   /**< in a multiplex frame */
    CM_ISDBT_PACKET_BYTES = CM_TRANSPORT_PACKET_BYTES,
    CM_ISDBT_WORD_BYTES = 204, /**< a packet with its Reed-Solomon parity */
    CM_ISDBT_NO_LAYER = -1,
};

/** These two are numbered as in TMCC. */
typedef enum cm_isdbt_modulation {
    CM_ISDBT_DQPSK,
    CM_ISDBT_QPSK,
    CM_ISDBT_16QAM,
    CM_ISDBT_64QAM,
} cm_isdbt_modulation;

typedef enum cm_isdbt_code_rate {
    CM_ISDBT_RATE_1_2,
    CM_ISDBT_RATE_2_3,
    CM_ISDBT_RATE_3_4,
    CM_ISDBT_RATE_5_6,
    CM_ISDBT_RATE_7_8,
} cm_isdbt_code_rate;

typedef struct cm_isdbt_layer {
    unsigned segments;
    cm_isdbt_modulation modulation;
    cm_isdbt_code_rate code_rate;
    unsigned interleaving; /**< I: 0, 4, 8 or 16 in mode 1; half of that in 2, a quarter in 3 */
} cm_isdbt_layer;

typedef struct cm_isdbt_settings {
    unsigned mode;          /**< 1, 2 or 3 */
    unsigned guard_divisor; /**< 4, 8, 16 or 32 */
    bool partial;           /**< layer A is the centre segment, and can be received alone */
    unsigned layer_count;
    cm_isdbt_layer layers[CM_ISDBT_MAX_LAYERS];
} cm_isdbt_settings;

/** Says what the standard forbids. The functions that cannot fail need settings that pass. */
CM_API cm_status cm_isdbt_settings_check(const cm_isdbt_settings *settings, cm_error *error);
CM_API bool cm_isdbt_settings_equal(const cm_isdbt_settings *a, const cm_isdbt_settings *b);

/**
 * Reads and checks settings such as (3, "1/8", true, "1,qpsk,2/3,4 12,64qam,3/4,2"). A layer is its
 * segments, modulation, code rate and interleaving length.
 */
CM_API cm_status cm_isdbt_settings_parse(unsigned mode, const char *guard, bool partial,
                                         const char *layers, cm_isdbt_settings *settings,
                                         cm_error *error);

/** The names that cm_isdbt_settings_parse() reads, or NULL for a value that has none. */
CM_API const char *cm_isdbt_modulation_name(cm_isdbt_modulation modulation);
CM_API const char *cm_isdbt_code_rate_name(cm_isdbt_code_rate code_rate);
CM_API const char *cm_isdbt_guard_name(unsigned guard_divisor);

typedef struct cm_isdbt_layer_shape {
    size_t first_cell; /**< in a symbol, with the segments in the order of their numbers */
    size_t cells;
    unsigned cell_bits;
    size_t data_bits;      /**< in a symbol, before the inner code */
    size_t packets;        /**< in a frame */
    unsigned delay_frames; /**< of the time interleaver and deinterleaver together */
    double bit_rate;       /**< of 188-byte packets, in a 6 MHz channel */
} cm_isdbt_layer_shape;

typedef struct cm_isdbt_shape {
    cm_ofdm_layout layout;
    size_t segment_cells;
    size_t cells;          /**< in a symbol */
    size_t code_bits;      /**< in a symbol */
    size_t slots;          /**< in a multiplex frame */
    unsigned delay_frames; /**< the longest of any layer */
    unsigned layer_count;
    cm_isdbt_layer_shape layers[CM_ISDBT_MAX_LAYERS];
} cm_isdbt_shape;

/** With `oneseg`, which needs partial reception, the shape of the centre segment alone. */
CM_API cm_isdbt_shape cm_isdbt_shape_of(const cm_isdbt_settings *settings, bool oneseg);

/** Writes the layer, from 0, or CM_ISDBT_NO_LAYER for each slot of the multiplex frame. */
CM_API void cm_isdbt_multiplex_order(const cm_isdbt_settings *settings, int8_t *layers);

/**
 * The frequency interleaver: cell i of a symbol goes to data position permutation[i]. Both count
 * through the segments in the order of their numbers, so one-seg needs only the first entries.
 */
CM_API void cm_isdbt_permutation(const cm_isdbt_settings *settings, int32_t *permutation);

/** The delay of each cell in the time interleaver, or in the deinterleaver, in symbols. */
CM_API void cm_isdbt_time_delays(const cm_isdbt_settings *settings, bool deinterleave,
                                 int32_t *delays);
