// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * Transmit diversity from a channel code: a label of a few bits chooses a word, whose symbol i
 * leaves from antenna i. docs/formats/diversity.md describes the signal.
 */

#include <codedmod/burst.h>

enum {
    CM_DIVERSITY_MAX_WORDS = 256,
    CM_DIVERSITY_MAX_BUFFER_SYMBOLS = 255,
    CM_DIVERSITY_MAX_GUARD_SYMBOLS = 15,
};

/** A checked code book, of mean power 1. It may be copied. */
typedef struct cm_diversity_code {
    unsigned number; /**< on the air: 0 for the user's own */
    unsigned antennas;
    unsigned bits;
    unsigned hamming_distance; /**< the order of diversity */
    double product_distance;   /**< the least product of squared distances, among words at that
                                  Hamming distance */
    cm_complex words[CM_DIVERSITY_MAX_WORDS][CM_BURST_MAX_ANTENNAS]; /**< by label */
} cm_diversity_code;

/** "qpsk", "8psk" or "16psk": 2, 3 or 4 bits in a word, with full diversity on 2 to 4 antennas. */
CM_API cm_status cm_diversity_code_named(const char *name, int antennas, cm_diversity_code *code,
                                         cm_error *error);

/** Takes 2, 4 … 256 words of 2 to 4 symbols, end to end. Any two must differ in at least two
 * symbols. */
CM_API cm_status cm_diversity_code_own(const cm_complex *words, size_t word_count, int antennas,
                                       cm_diversity_code *code, cm_error *error);

/** Writes the words of `count` labels, end to end. Bits above the code's are ignored. */
CM_API void cm_diversity_map(const cm_diversity_code *code, const uint8_t *labels, size_t count,
                             cm_complex *symbols);

/** Maximum-likelihood decisions, with known gains. */
typedef struct cm_diversity_detector cm_diversity_detector;

CM_API cm_status cm_diversity_detector_create(int antennas, cm_diversity_detector **detector,
                                              cm_error *error);
CM_API void cm_diversity_detector_destroy(cm_diversity_detector *detector);

/** For each receive antenna, `received` and `gains` point to `count` words' worth, laid out as they
 * were mapped. */
CM_API void cm_diversity_detect(cm_diversity_detector *detector, const cm_diversity_code *code,
                                const cm_complex *const *received, const cm_complex *const *gains,
                                size_t count, uint8_t *labels);

/** The payload of a burst: words and pilots, from one antenna at a time. */
typedef struct cm_diversity_encoder cm_diversity_encoder;

/** Each antenna sends `buffer_symbols` in its turn; with 1 they alternate. */
CM_API cm_status cm_diversity_encoder_create(const cm_diversity_code *code, int buffer_symbols,
                                             cm_diversity_encoder **encoder, cm_error *error);

/** For one transmitter and an RF switch: `guard_symbols` of silence precede each turn. */
CM_API cm_status cm_diversity_encoder_create_guarded(const cm_diversity_code *code,
                                                     int buffer_symbols, int guard_symbols,
                                                     cm_diversity_encoder **encoder,
                                                     cm_error *error);
CM_API void cm_diversity_encoder_destroy(cm_diversity_encoder *encoder);

/** Sets the encoder's fields in a header from the packer. */
CM_API void cm_diversity_describe(const cm_diversity_encoder *encoder, cm_burst_header *header);

/**
 * Writes the header's `symbols` for each antenna, with zeros out of its turn. Pointers that are
 * equal get the symbols of all those antennas, for a switch to share out.
 */
CM_API void cm_diversity_encode(const cm_diversity_encoder *encoder, const cm_burst_header *header,
                                const uint8_t *payload, cm_complex *const *symbols);

/** When an RF switch must change to an antenna. */
typedef struct cm_diversity_change {
    size_t symbol; /**< of the burst, counted as by cm_burst_modulate() */
    unsigned antenna;
} cm_diversity_change;

/** Writes a burst's change of this `number`, from 0, or returns false if it has no more. */
CM_API bool cm_diversity_change_at(const cm_burst_header *header, size_t number,
                                   cm_diversity_change *change);

/** Follows the timing and each path's gain, and decides. It takes code and schedule from each
 * header. */
typedef struct cm_diversity_demodulator cm_diversity_demodulator;

/** `own` is the code book for bursts that use the user's own, or NULL. */
CM_API cm_status cm_diversity_demodulator_create(int antennas, const cm_diversity_code *own,
                                                 cm_diversity_demodulator **demodulator,
                                                 cm_error *error);
CM_API void cm_diversity_demodulator_destroy(cm_diversity_demodulator *demodulator);

/** Writes the header's `bytes`. Fails with CM_EFORMAT for a burst of another system or code book.
 */
CM_API cm_status cm_diversity_demodulate(cm_diversity_demodulator *demodulator,
                                         const cm_burst *burst, const cm_complex *const *samples,
                                         uint8_t *payload, const cm_burst_quality **quality);
