// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/testing.h"

#include <codedmod/link.h>

#include <functional>

namespace qa
{

cm_link_layout link_layout(const char *profile, unsigned interleave_frames = 0,
                           unsigned antennas = 1);

/** A signal for each antenna. `before_frame` may steer the packer. */
std::vector<samples>
link_send(const cm_link_layout &layout, const std::vector<bytes> &streams,
          const std::function<void(cm_link_packer *, size_t)> &before_frame = {});

struct link_reception {
    bytes data, second;
    cm_link_synchronizer_status synchronizer;
    cm_link_deframer_status deframer;
    cm_link_stream_totals totals;
    cm_joiner_totals stream; /**< these three without what they point to */
};

/** Hands the signals in at most `chunk` samples at a time. */
link_reception link_receive(const samples &signal, size_t chunk = 4096,
                            const samples *other_antenna = nullptr);

} // namespace qa
