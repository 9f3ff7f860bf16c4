// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/burst.h>

#include "diversity/mode.h"

enum {
    /** A demodulator may read this far beyond the first tap of its last symbol, apart from drift.
     */
    BURST_TAIL_SAMPLES = 2 * (CM_BURST_CHANNEL_SYMBOLS + 64) + 32,
};

/** From the start of one antenna's head to that of the next, or of the payload. */
static inline size_t cm_burst_head_spacing(const cm_burst_header *header)
{
    const bool guarded = header->system == CM_BURST_DIVERSITY;
    return CM_BURST_HEAD_SYMBOLS +
           (guarded ? cm_diversity_unpack_mode(header->mode).guard_symbols : 0);
}

/** How far the clock may have drifted after so many symbols, in samples. */
static inline double cm_burst_drift_limit(size_t symbols)
{
    return 8 + 2 * 300e-6 * (double)symbols;
}

/** The samples that a payload needs. */
static inline size_t cm_burst_samples(size_t symbols)
{
    return CM_BURST_LEAD_SAMPLES + 2 * symbols + BURST_TAIL_SAMPLES +
           (size_t)cm_burst_drift_limit(symbols);
}

/** What every demodulator checks first. */
static inline bool cm_burst_is_of(const cm_burst *burst, cm_burst_system system)
{
    const cm_burst_header *header = &burst->header;
    return header->system == system && header->bytes >= 1 &&
           header->bytes <= CM_BURST_MAX_PAYLOAD_BYTES && header->symbols <= CM_BURST_MAX_SYMBOLS &&
           burst->samples >= cm_burst_samples(header->symbols);
}
