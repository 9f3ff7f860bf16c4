// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/profiles.h"

enum { LINK_PAIRS = LINK_COHERENT_POINTS / 2 };

/** Writes what the second antenna sends, while the first sends the symbol's `points`. */
void cm_alamouti_encode(const cm_complex *points, cm_complex *second);

/** What one receive antenna has at each place of a symbol. */
typedef struct cm_alamouti_input {
    cm_complex cells[LINK_COHERENT_POINTS];
    cm_complex responses[2][LINK_COHERENT_POINTS]; /**< from each transmit antenna */
    float precisions[LINK_COHERENT_POINTS];        /**< 1 over the noise */
} cm_alamouti_input;

/** Writes the points with their signal-to-noise ratios, from all receive `antennas`. */
void cm_alamouti_decode(const cm_alamouti_input *inputs, int antennas, cm_complex *points,
                        float *weights);
