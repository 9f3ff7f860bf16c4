// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * @file
 * Our codes as FECAPI objects, for gr-fec's encoder and decoder blocks. All take and give a byte
 * for each bit, and a positive soft value means 1. FECAPI cannot report a frame that failed, so
 * give the data a CRC.
 */

#include <gnuradio/codedmod/api.h>
#include <gnuradio/fec/cc_common.h>
#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>

#include <vector>

namespace gr::codedmod
{

/**
 * The same code as gr-fec's cc_encoder with k = 7, rate = 2 and start state 0. `polynomials` are 79
 * and 109 in either order; a minus sign inverts that output. `padded` fills the tail of a
 * terminated frame up to 16 bits.
 */
CODEDMOD_API fec::generic_encoder::sptr
fec_convolutional_encoder(int frame_bits = 2048, const std::vector<int> &polynomials = {79, 109},
                          cc_mode_t mode = CC_STREAMING, bool padded = false);

/** Stands in for cc_decoder. When streaming, it reads 64 soft bits of the next frame. */
CODEDMOD_API fec::generic_decoder::sptr
fec_viterbi_decoder(int frame_bits = 2048, const std::vector<int> &polynomials = {79, 109},
                    cc_mode_t mode = CC_STREAMING, bool padded = false);

/**
 * A frame is a Reed-Solomon word of bytes, each highest bit first; see cm_rs_config. A packet is
 * filled up with zeros to whole frames.
 */
CODEDMOD_API fec::generic_encoder::sptr fec_rs_encoder(int length = 255, int data_length = 223,
                                                       int field_polynomial = 0,
                                                       int first_root = 0);
CODEDMOD_API fec::generic_decoder::sptr fec_rs_decoder(int length = 255, int data_length = 223,
                                                       int field_polynomial = 0,
                                                       int first_root = 0);

/**
 * A frame is a word of the link's LDPC code with its outer BCH code, shortened to `frame_bits`. The
 * checks are rounded to whole circulants of 96 bits, and are at least 888. A packet is filled up
 * with zeros to whole frames.
 */
CODEDMOD_API fec::generic_encoder::sptr fec_ldpc_encoder(int frame_bits = 2048,
                                                         double code_rate = 0.5);
CODEDMOD_API fec::generic_decoder::sptr fec_ldpc_decoder(int frame_bits = 2048,
                                                         double code_rate = 0.5);

} // namespace gr::codedmod
