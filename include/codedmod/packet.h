// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/** The packet modem's payload: between the burst packer's bytes and the front end of
 * codedmod/burst.h. */

#include <codedmod/burst.h>
#include <codedmod/path_code.h>

enum { CM_PACKET_RUN_BYTES = 128, CM_PACKET_MAX_TERMINATION_POINTS = 15 };

typedef struct cm_packet_config {
    cm_path_config code;
    bool reed_solomon; /**< adds 16 check bytes to every 239 or fewer, and interleaves the words */
} cm_packet_config;

/** Cuts a payload into terminated runs of at most CM_PACKET_RUN_BYTES. */
typedef struct cm_packet_encoder cm_packet_encoder;

CM_API cm_status cm_packet_encoder_create(const cm_packet_config *config,
                                          cm_packet_encoder **encoder, cm_error *error);
CM_API void cm_packet_encoder_destroy(cm_packet_encoder *encoder);

/** Sets the encoder's fields in a header from the packer. */
CM_API void cm_packet_describe(const cm_packet_encoder *encoder, cm_burst_header *header);

/** Writes the header's `symbols`. */
CM_API void cm_packet_encode(cm_packet_encoder *encoder, const cm_burst_header *header,
                             const uint8_t *payload, cm_complex *symbols);

/** The adaptive equaliser around the path decoder. It takes the code from each header. */
typedef struct cm_packet_demodulator cm_packet_demodulator;

/** As in cm_path_decoder_config, where 0 is the usual value for each code. So is a refinement that
 * a code cannot have. */
typedef struct cm_packet_demodulator_config {
    int paths;
    int refinement;
    int depth;
} cm_packet_demodulator_config;

CM_API cm_status cm_packet_demodulator_create(const cm_packet_demodulator_config *config,
                                              cm_packet_demodulator **demodulator, cm_error *error);
CM_API void cm_packet_demodulator_destroy(cm_packet_demodulator *demodulator);

/**
 * Writes the header's `bytes` from the burst's `samples`. Fails with CM_EFORMAT if it is of another
 * system or its header contradicts itself.
 */
CM_API cm_status cm_packet_demodulate(cm_packet_demodulator *demodulator, const cm_burst *burst,
                                      const cm_complex *samples, uint8_t *payload,
                                      const cm_burst_quality **quality);
