// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/ofdm.h>

/**
 * The channel seen as echoes: the inverse transform of its response on the carriers. Noise spreads
 * over all delays while the paths gather in a few, which tells them apart.
 */
typedef struct cm_echoes cm_echoes;

/** NULL when memory ran out. The layout's fft_size is the number of delays. */
cm_echoes *cm_echoes_create(const cm_ofdm_layout *layout);
void cm_echoes_destroy(cm_echoes *echoes);

/** Finds the paths in a noisy response. The other functions work on the last one given. */
void cm_echoes_measure(cm_echoes *echoes, const cm_complex *response);

/**
 * The middle of the `span` delays that best hold the paths. Delays repeat every fft_size; the
 * strongest path is taken to lie within half of that from `expected`.
 */
double cm_echoes_centre(const cm_echoes *echoes, double span, int expected);

/** Writes the response of the paths alone. */
void cm_echoes_denoise(cm_echoes *echoes, cm_complex *response);
