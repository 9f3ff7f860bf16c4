// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/profiles.h"

enum { LINK_SERVICE_BYTES = 44 }; /**< without their CRC */

/** Version 4's word for any frame, with the fingerprint of the sender's own profile in its CRC. */
enum { LINK_OWN_PROFILE_VERSION = 5 };

/** Writes the lowest version that can say it all. */
void cm_link_service_write(const cm_link_service *service, uint8_t *word);

/** Fails with CM_EFORMAT if this version cannot follow what the word says. `own` may be NULL. */
cm_status cm_link_service_parse(const uint8_t *word, const cm_link_own_profile *own,
                                cm_link_service *service);

/** Whether the frame of a word that parses has Alamouti's code on two antennas. */
bool cm_link_service_is_block_coded(const uint8_t *word, const cm_link_layout *layout);
