// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/profiles.h"

enum { LINK_HISTORY = 64 };

/** The service data of the frames that are in the time deinterleaver. It starts zeroed. */
typedef struct cm_link_history {
    bool unbroken; /**< frame 0 came straight after one of another interleaving, so none is lost */
    bool known[LINK_HISTORY];
    cm_link_service services[LINK_HISTORY];
} cm_link_history;

/** `service` is NULL for a frame that never came. */
void cm_link_history_put(cm_link_history *history, int64_t frame, const cm_link_service *service);

/**
 * Finds the service data of a frame. That of a lost one is inferred, where the frames on both sides
 * of the gap, up to `newest`, leave no doubt.
 */
bool cm_link_history_get(const cm_link_history *history, int64_t frame, int64_t newest,
                         cm_link_service *service);
