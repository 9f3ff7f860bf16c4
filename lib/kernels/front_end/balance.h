// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "front_end/loops.h"

/** Finds the receiver's I/Q imbalance. It starts zeroed. */
typedef struct cm_balance {
    cm_complex image; /**< b in y + b conj(y); 0 unless it stands out */
    float level;      /**< the power at which a block counts in full */
    cm_complex sum;   /**< of weight * square / power */
    float weights, scatter;
    cm_complex waiting; /**< the last block's term, until the next one proves ordinary too */
    float waiting_weight;
    bool last_odd;
    unsigned blocks;
} cm_balance;

void cm_balance_add(cm_balance *balance, const cm_block_moments *moments);

/** For one that has seen the conjugate of the signal so far. */
void cm_balance_conjugate(cm_balance *balance);
