// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/drift.h"

/** What a frame's head shows. */
typedef struct cm_link_head {
    cm_link_service service;
    bool block_coded; /**< two antennas send Alamouti's code */
    uint32_t turn_state;
    cm_drift drift;
    double cn;                         /**< of all antennas together, as a ratio */
    float noise[CM_LINK_MAX_ANTENNAS]; /**< on a carrier without interference */
    /** 1 on such a carrier, and less where the silence was loud. */
    float trust[CM_LINK_MAX_ANTENNAS][CM_LINK_CARRIERS];
    cm_link_symbol channel[CM_LINK_MAX_ANTENNAS];
} cm_link_head;

typedef struct cm_link_head_reader cm_link_head_reader;

/** NULL when memory ran out. */
cm_link_head_reader *cm_link_head_reader_create(int antennas);
void cm_link_head_reader_destroy(cm_link_head_reader *reader);

/** Takes each antenna's five symbols. Fails as cm_link_service_decode() does. */
cm_status cm_link_read_head(cm_link_head_reader *reader,
                            cm_link_symbol (*symbols)[CM_LINK_HEAD_SYMBOLS],
                            const cm_link_own_profile *own, cm_link_head *head);
