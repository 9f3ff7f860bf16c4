// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/profiles.h"

enum { LINK_SERVICE_BYTES = 44 }; /**< without their CRC */

/** Writes version 1 for plain `classic`, and version 2 for all that that cannot say. */
void cm_link_service_write(const cm_link_service *service, uint8_t *word);

/** Fails with CM_EFORMAT if this version cannot follow what the word says. */
cm_status cm_link_service_parse(const uint8_t *word, cm_link_service *service);

/** Whether the frame of a word that parses has Alamouti's code on two antennas. */
bool cm_link_service_is_block_coded(const uint8_t *word);
