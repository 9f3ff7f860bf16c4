// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* A way from the deframer to the decoder that saves the whole receiver two copies of each symbol.
 */

#include <codedmod/link_stages.h>

/** A payload symbol's points and weights, where they lie. */
typedef struct cm_link_cells {
    const cm_complex *values;
    const float *weights;
    size_t symbol;   /**< of the payload */
    bool has_pilots; /**< its pilots still lie between the points */
} cm_link_cells;

/** As cm_link_deframer_read(), which must have output. It is valid until the deframer's next call.
 */
cm_link_cells cm_link_deframer_take(cm_link_deframer *deframer);

/** As cm_link_decoder_symbol(). */
void cm_link_decoder_cells(cm_link_decoder *decoder, const cm_link_cells *cells);
