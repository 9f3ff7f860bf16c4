// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/pdu_queue.h"

namespace gr::codedmod
{

/** A PDU counts for this much more than its length, so that tiny ones are bounded too. */
constexpr size_t pdu_overhead_bytes = 64;

pdu_queue::pdu_queue(basic_block &owner, logger_ptr log, const char *port, size_t limit_bytes,
                     size_t max_pdu_bytes)
    : owner_(owner), log_(std::move(log)), port_(pmt::mp(port)),
      limit_bytes_(std::max(limit_bytes, 2 * (max_pdu_bytes + pdu_overhead_bytes))),
      max_pdu_bytes_(max_pdu_bytes)
{
    owner.message_port_register_in(port_);
    owner.set_msg_handler(port_, [this](const pmt::pmt_t &message) { push(message); });
}

void pdu_queue::collect()
{
    while (const pmt::pmt_t message = owner_.delete_head_nowait(port_))
        push(message);
}

void pdu_queue::pop()
{
    bytes_ -= pmt::length(waiting_.front()) + pdu_overhead_bytes;
    waiting_.pop_front();
}

void pdu_queue::push(const pmt::pmt_t &message)
{
    const pmt::pmt_t data = pmt::is_pair(message) ? pmt::cdr(message) : message;
    const size_t count = pmt::is_u8vector(data) ? pmt::length(data) : 0;
    if (count < 1 || count > max_pdu_bytes_) {
        drop("a message that is not a PDU of 1 to " + std::to_string(max_pdu_bytes_) + " bytes");
    } else if (bytes_ + count + pdu_overhead_bytes > limit_bytes_) {
        drop("a PDU, because they come faster than they can be sent");
    } else {
        waiting_.push_back(data);
        bytes_ += count + pdu_overhead_bytes;
    }
}

void pdu_queue::drop(const std::string &what)
{
    dropped_++;
    if (complaints_.due())
        log_->warn("dropped {:s}", what);
}

} // namespace gr::codedmod
