// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/testing.h"

#include <codedmod/link.h>

namespace qa
{

/** The link's stages in a row, through the C API alone. */
samples link_send(const bytes &data);

struct link_reception {
    bytes data;
    cm_link_synchronizer_status synchronizer;
    cm_link_deframer_status deframer;
    cm_link_totals totals;
    cm_joiner_totals stream; /**< without its ranges */
};

/** Hands the signal in at most `chunk` samples at a time. */
link_reception link_receive(const samples &signal, size_t chunk = 4096);

} // namespace qa
