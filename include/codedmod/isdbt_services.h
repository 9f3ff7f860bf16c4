// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/**
 * What follows the ISDB-T receiver: it reads a transport stream's tables, lists the services, and
 * gives a stream that a player can start on.
 *
 * - With a `program`, that service comes out alone, with a PAT and an SDT that name no other.
 * - Otherwise every packet passes. If PMTs come and no PAT does, as in one-seg, a PAT is made and
 *   put before each of them.
 * - With a `program` or `oneseg`, a one-seg PMT loses its data broadcasts, which players wait for.
 *
 * Call `_write`, then `_read` until it has nothing more. It holds nothing back.
 */

#include <codedmod/core.h>

enum {
    CM_ISDBT_MAX_SERVICES = 32,        /**< any more are not listed */
    CM_ISDBT_NAME_BYTES = 3 * 255 + 1, /**< a byte on the air becomes at most three of UTF-8 */
};

typedef enum cm_isdbt_scrambling {
    CM_ISDBT_SCRAMBLING_UNKNOWN, /**< its PMT or its packets have not come */
    CM_ISDBT_CLEAR,
    CM_ISDBT_SCRAMBLED,
} cm_isdbt_scrambling;

/** Names are UTF-8 without control characters, and empty until their table has come. */
typedef struct cm_isdbt_service {
    unsigned number;
    unsigned type; /**< 1 for television, 2 for radio, 0xC0 for one-seg; 0 if not known */
    bool oneseg;   /**< by its type or by the PID of its PMT */
    bool received; /**< its PMT is in the stream */
    cm_isdbt_scrambling scrambling;
    char name[CM_ISDBT_NAME_BYTES];
    char provider[CM_ISDBT_NAME_BYTES];
} cm_isdbt_service;

/** What the tables have said so far. It starts anew when the PAT or the SDT changes. */
typedef struct cm_isdbt_station {
    bool has_sdt;
    bool has_nit;
    unsigned transport_stream_id;
    unsigned network_id;
    unsigned remote_key; /**< its button on a remote control, or 0 */
    char network_name[CM_ISDBT_NAME_BYTES];
    char name[CM_ISDBT_NAME_BYTES];
    size_t service_count;
    cm_isdbt_service services[CM_ISDBT_MAX_SERVICES]; /**< in the order in which they were found */
} cm_isdbt_station;

typedef struct cm_isdbt_selector cm_isdbt_selector;

typedef struct cm_isdbt_selector_config {
    unsigned program; /**< a service's number, or 0 for all */
    bool raw;         /**< only list the services, and change nothing */
    /**
     * The stream is layer A alone, so the first one-seg PMT already gets a PAT. Otherwise a PMT
     * must have come three times.
     */
    bool oneseg;
} cm_isdbt_selector_config;

typedef struct cm_isdbt_selector_status {
    const cm_isdbt_station *station;
    uint64_t pats_made;
} cm_isdbt_selector_status;

CM_API cm_status cm_isdbt_selector_create(const cm_isdbt_selector_config *config,
                                          cm_isdbt_selector **selector, cm_error *error);
CM_API void cm_isdbt_selector_destroy(cm_isdbt_selector *selector);

/** Takes one packet of 188 bytes. False if output must be read first. */
CM_API bool cm_isdbt_selector_write(cm_isdbt_selector *selector, const uint8_t *packet);

/** Writes one packet, or returns false. */
CM_API bool cm_isdbt_selector_read(cm_isdbt_selector *selector, uint8_t *packet);
CM_API bool cm_isdbt_selector_has_output(const cm_isdbt_selector *selector);
CM_API const cm_isdbt_selector_status *
cm_isdbt_selector_get_status(const cm_isdbt_selector *selector);
