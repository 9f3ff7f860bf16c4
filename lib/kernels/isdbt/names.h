// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt_services.h>

#include "transport/cursor.h"

#include <iconv.h>

/** Turns the names in tables into UTF-8. */
typedef struct cm_isdbt_name_decoder {
    iconv_t latin, japanese, unicode;
} cm_isdbt_name_decoder;

/** Characters of a set that the C library lacks will come out as U+FFFD. */
void cm_isdbt_name_decoder_init(cm_isdbt_name_decoder *decoder);
void cm_isdbt_name_decoder_release(cm_isdbt_name_decoder *decoder);

/** Writes at most CM_ISDBT_NAME_BYTES, with the closing zero. The network decides the code. */
void cm_isdbt_name_decode(const cm_isdbt_name_decoder *decoder, unsigned network_id, cm_cursor text,
                          char *name);
