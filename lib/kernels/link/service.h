// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "link/patterns.h"

/** Service data to the points of the two service symbols, and back. */
typedef struct cm_link_service_codec cm_link_service_codec;

/** NULL when memory ran out. */
cm_link_service_codec *cm_link_service_codec_create(void);
void cm_link_service_codec_destroy(cm_link_service_codec *codec);

/** Returns the CRC of the service word. */
uint32_t cm_link_service_encode(cm_link_service_codec *codec, const cm_link_service *service,
                                cm_link_symbol *points);

/**
 * Decodes weighted `points`, and replaces them with those that were sent. Fails with CM_EDECODE,
 * or with CM_EFORMAT if this version cannot follow what the word says. If that is because the
 * sender's own profile is not `own`, the layout then shows it to cm_link_lacks_own_profile().
 */
cm_status cm_link_service_decode(cm_link_service_codec *codec, cm_link_symbol *points,
                                 const cm_link_own_profile *own, cm_link_service *service,
                                 bool *block_coded, uint32_t *crc);
