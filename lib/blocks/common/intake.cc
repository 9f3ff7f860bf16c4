// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/intake.h"

#include <random>

namespace gr::codedmod
{

uint32_t stream_seed_or_random(std::optional<uint32_t> seed)
{
    return seed ? *seed : std::random_device()();
}

void describe_intake(dictionary &into, const cm_splitter_status &status, uint64_t datagrams_dropped)
{
    into.set("bit_rate", std::isfinite(status.bit_rate) ? status.bit_rate : 0)
        .set("excess_bit_rate", status.excess_bit_rate)
        .set("bytes_skipped", status.bytes_skipped)
        .set("datagrams_dropped", datagrams_dropped);
}

void require_packets(const cm_splitter_status &status)
{
    if (status.bytes_skipped && !status.packets_found)
        throw std::invalid_argument(
            "the input is no MPEG transport stream: no packet starts in its " +
            std::to_string(status.bytes_skipped) + " bytes");
}

void intake_warnings::check(logger &log, uint64_t bytes_skipped, double excess_bit_rate,
                            double bit_rate)
{
    if (bytes_skipped > bytes_skipped_ && pacer_.due()) {
        log.warn("skipped {:d} bytes that were no whole transport packets",
                 bytes_skipped - bytes_skipped_);
        bytes_skipped_ = bytes_skipped;
    }
    if (excess_bit_rate > 0 && !std::exchange(too_fast_, true))
        log.warn("the stream runs at {:.3f} Mbit/s, and its channel carries {:.3f} Mbit/s",
                 excess_bit_rate / 1e6, bit_rate / 1e6);
}

bool first_data_wait::holds_back(bool has_data)
{
    if (has_data)
        calls_left_ = 0;
    if (!calls_left_)
        return false;
    calls_left_--;
    return true;
}

} // namespace gr::codedmod
