// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/plots.h"

#include <atomic>
#include <deque>

namespace gr::codedmod
{

/**
 * A message input whose PDUs wait until they can be sent. Messages cannot hold their sender back,
 * so what does not fit is dropped and counted.
 */
class pdu_queue
{
public:
    /** A finite job may post all its PDUs at once. A live queue is far shorter, to bound the delay.
     */
    static constexpr size_t batch_limit_bytes = 64 << 20;

    /** It always has room for two of the longest PDUs, which have `max_pdu_bytes`. */
    pdu_queue(basic_block &owner, logger_ptr log, const char *port, size_t limit_bytes,
              size_t max_pdu_bytes);

    /** Takes the messages that GNU Radio has not handed over yet. */
    void collect();

    bool empty() const { return waiting_.empty(); }
    const uint8_t *front(size_t &count) const
    {
        return pmt::u8vector_elements(waiting_.front(), count);
    }
    void pop();

    /** Any thread may ask. */
    uint64_t dropped() const { return dropped_; }
    void reset_count() { dropped_ = 0; }

private:
    void push(const pmt::pmt_t &message);
    void drop(const std::string &what);

    basic_block &owner_;
    const logger_ptr log_;
    const pmt::pmt_t port_;
    const size_t limit_bytes_;
    const size_t max_pdu_bytes_;
    std::deque<pmt::pmt_t> waiting_;
    size_t bytes_ = 0;
    std::atomic<uint64_t> dropped_ = 0;
    pacer complaints_{std::chrono::seconds(1)};
};

} // namespace gr::codedmod
