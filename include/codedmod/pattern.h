// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * A test pattern: an endless sequence of bytes that looks random, and in which any 24 bytes say
 * where they belong and how long a block is. docs/formats/ has the format.
 *
 * As a transport stream, it fills the 184 bytes after the header of packets with PID 0x100, and a
 * block is a packet.
 */

#include <codedmod/core.h>

enum { CM_PATTERN_MAX_BLOCK_BYTES = 65535, CM_PATTERN_TAIL_BYTES = 1 << 21 };

typedef struct cm_pattern_source cm_pattern_source;

/** `block_bytes` is the size of what the system delivers or loses as a whole. */
CM_API cm_status cm_pattern_source_create(size_t block_bytes, bool transport_stream,
                                          cm_pattern_source **source, cm_error *error);
CM_API void cm_pattern_source_destroy(cm_pattern_source *source);
CM_API void cm_pattern_source_read(cm_pattern_source *source, uint8_t *bytes, size_t count);

/**
 * Joins the pattern anywhere, and finds it again after any gap, repeat or restart.
 *
 * The counts run from the first right bytes to the last, since a reception that starts or stops
 * cuts through blocks. Wrong bytes at the end count once they are over CM_PATTERN_TAIL_BYTES. Bytes
 * that never came have half their bits wrong, as zeros in their place would.
 */
typedef struct cm_pattern_checker cm_pattern_checker;

typedef struct cm_pattern_totals {
    bool lock; /**< the last bytes were right */
    uint64_t bits;
    uint64_t bit_errors;
    uint64_t blocks;
    uint64_t block_errors;
    uint64_t restarts; /**< the pattern went back, or changed its blocks */
} cm_pattern_totals;

/** A transport stream must start with a whole packet, as a receiver's does. */
CM_API cm_status cm_pattern_checker_create(bool transport_stream, cm_pattern_checker **checker,
                                           cm_error *error);
CM_API void cm_pattern_checker_destroy(cm_pattern_checker *checker);
CM_API void cm_pattern_checker_write(cm_pattern_checker *checker, const uint8_t *bytes,
                                     size_t count);
CM_API cm_pattern_totals cm_pattern_checker_read(const cm_pattern_checker *checker);
