// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/dictionary.h"
#include "common/plots.h"

#include <optional>

/* What the transmitters of all systems share about the data that they take in. */

namespace gr::codedmod
{

/** The caller's seed for cm_splitter_config, or a random one. */
uint32_t stream_seed_or_random(std::optional<uint32_t> seed);

void describe_intake(dictionary &into, const cm_splitter_status &status,
                     uint64_t datagrams_dropped);

/** Throws if a whole input that was to be a transport stream held no packet. */
void require_packets(const cm_splitter_status &status);

/** Logs, at most once a second, that bytes were skipped; and once, that a stream is too fast. */
class intake_warnings
{
public:
    void check(logger &log, uint64_t bytes_skipped, double excess_bit_rate, double bit_rate);

    void check(logger &log, const cm_splitter_status &status)
    {
        check(log, status.bytes_skipped, status.excess_bit_rate, status.bit_rate);
    }

private:
    uint64_t bytes_skipped_ = 0;
    bool too_fast_ = false;
    pacer pacer_{std::chrono::seconds(1)};
};

/**
 * A live transmitter starts its signal when its first data comes, or after a short while without
 * any. So a file does not begin with idle frames because its reader was a little slower to start.
 */
class first_data_wait
{
public:
    /** Whether it is too soon to start. The block must then mark itself idle. */
    bool holds_back(bool has_data);

private:
    int calls_left_ = 100; // an idle block gets two in a millisecond
};

} // namespace gr::codedmod
