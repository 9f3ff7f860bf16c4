// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/testing.h"

#include <codedmod/isdbt_receiver.h>
#include <codedmod/isdbt_transmitter.h>

#include <array>
#include <functional>
#include <optional>

/* The ISDB-T stages in a row, through the C API alone. */

namespace qa
{

cm_isdbt_settings isdbt_settings(unsigned mode, const char *guard, bool partial,
                                 const char *layers);
cm_isdbt_settings random_isdbt_settings(std::mt19937 &random);

/** Multiplex frames whose packets have PID 0x100 * (layer + 1), and then their slot's number. */
bytes isdbt_slots(std::mt19937 &random, const cm_isdbt_settings &settings, size_t frames);

/** Calls `before_symbol` with each symbol's number, and stops when that returns false. */
samples isdbt_send(const cm_isdbt_settings &settings, const bytes &slots,
                   const std::function<bool(cm_isdbt_framer *, size_t)> &before_symbol = {});

struct isdbt_reception {
    bytes stream;
    cm_isdbt_synchronizer_status synchronizer;
    std::array<double, CM_ISDBT_MAX_LAYERS> mer_db;
    uint64_t failed;

    /** Asserts that the unflagged packets are among `slots` and in order, and returns their number.
     */
    size_t right_packets(const bytes &slots) const;
};

isdbt_reception isdbt_receive(const samples &signal,
                              std::optional<cm_isdbt_deinterleaver_config> words = {},
                              size_t chunk = 4096);

} // namespace qa
