// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt_receiver.h>

/**
 * The symbols that wait until it is known what they are. It gives them out without gaps: what was
 * lost on the way becomes zeros. It starts zeroed.
 */
typedef struct cm_isdbt_symbol_queue {
    size_t oldest;
    size_t count;
    size_t released; /**< of those, from the oldest */
    bool flowing;    /**< the next symbol is to follow `last`; clear it to make a restart */
    cm_isdbt_symbol last;
    cm_isdbt_symbol symbols[CM_ISDBT_FRAME_SYMBOLS];
    cm_complex carriers[CM_ISDBT_FRAME_SYMBOLS][CM_ISDBT_MAX_CARRIERS];
} cm_isdbt_symbol_queue;

/** Adds a symbol, and returns the room for its carriers. A full queue loses its oldest. */
cm_complex *cm_isdbt_queue_add(cm_isdbt_symbol_queue *queue);

/** The description of a waiting symbol; the newest has age 0. */
cm_isdbt_symbol *cm_isdbt_queue_symbol(cm_isdbt_symbol_queue *queue, size_t age);

/** As cm_isdbt_synchronizer_read(). */
size_t cm_isdbt_queue_read(cm_isdbt_symbol_queue *queue, cm_complex *carriers,
                           cm_isdbt_symbol *symbol);
