// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/head_reader.h"

/** Equalises a frame with pilots. It takes all the payload symbols before it gives any. */
typedef struct cm_link_coherent cm_link_coherent;

/** NULL when memory ran out. */
cm_link_coherent *cm_link_coherent_create(int antennas);
void cm_link_coherent_destroy(cm_link_coherent *coherent);

/** `head` must outlast the frame. */
void cm_link_coherent_start(cm_link_coherent *coherent, const cm_link_head *head);

/**
 * Symbols go in order, in both of these. Those that are read have their pilots' places among the
 * points, unless the frame is block coded.
 */
void cm_link_coherent_write(cm_link_coherent *coherent, size_t symbol,
                            const cm_complex *const *carriers, const cm_complex *turns);
void cm_link_coherent_read(cm_link_coherent *coherent, size_t symbol, cm_complex *points,
                           float *weights);

/** Of the frame that has been written: the largest shift, in cycles a symbol. */
float cm_link_coherent_doppler(const cm_link_coherent *coherent);
