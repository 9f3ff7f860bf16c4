// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/reporting_stage.h"
#include "link/service_tag.h"

namespace gr::codedmod
{

/**
 * The receiving end of the link: a stage whose optional second output is the second stream.
 * Unconnected, that is dropped. A datagram gets a "packet_len" tag, and is published as a PDU too.
 */
template <typename Interface, typename In>
class link_sink : public stage<Interface, In, uint8_t>
{
protected:
    using base = stage<Interface, In, uint8_t>;

    /** Transport packets are written whole, so that they stay in step if GNU Radio drops some. */
    explicit link_sink(int) : base(CM_TRANSPORT_PACKET_BYTES)
    {
        for (const pmt::pmt_t &port : pdu_ports_)
            this->message_port_register_out(port);
    }

    static io_signature::sptr stream_outputs() { return io_signature::make(1, CM_LINK_STREAMS, 1); }

    virtual size_t read(unsigned stream, uint8_t *bytes, size_t capacity) = 0;
    virtual size_t datagram_bytes(unsigned stream) const = 0;

    /** Reads both streams, until neither has more. Returns whether both have room left. */
    bool drain(typename base::output &out)
    {
        size_t first, second;
        do {
            first = pass_on(0, out.next, out.left, out.offset);
            out.advance(first);
            second = pass_on(1, second_ + second_count_, second_room_ - second_count_,
                             second_offset_ + second_count_);
            second_count_ += second;
        } while (first || second);
        return out.left && second_count_ < second_room_;
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        connected_ = outputs.size();
        const bool has_second = connected_ > 1;
        dropped_.resize(has_second ? 0 : room);
        second_ = has_second ? static_cast<uint8_t *>(outputs[1]) : dropped_.data();
        second_offset_ = has_second ? this->nitems_written(1) : 0;
        second_room_ = room;
        second_count_ = 0;
        const int result = base::general_work(room, available, inputs, outputs);
        if (result == block::WORK_DONE && !second_count_)
            return result;
        this->produce(0, std::max(result, 0));
        if (has_second)
            this->produce(1, int(second_count_));
        return block::WORK_CALLED_PRODUCE;
    }

private:
    struct datagram {
        size_t length = 0; // 0 outside one
        std::vector<uint8_t> bytes;
    };

    size_t pass_on(unsigned stream, uint8_t *bytes, size_t capacity, uint64_t offset)
    {
        datagram &current = datagrams_[stream];
        if (const size_t length = capacity ? datagram_bytes(stream) : 0) {
            current = {length, {}};
            if (stream < connected_)
                this->add_item_tag(stream, offset, pmt::mp("packet_len"),
                                   pmt::from_long(long(length)));
        }
        const size_t count = read(stream, bytes, capacity);
        if (!current.length)
            return count;
        current.bytes.insert(current.bytes.end(), bytes, bytes + count);
        if (current.bytes.size() == current.length) {
            this->message_port_pub(
                pdu_ports_[stream],
                pmt::cons(pmt::make_dict(), pmt::init_u8vector(current.length, current.bytes)));
            current.length = 0;
        }
        return count;
    }

    const pmt::pmt_t pdu_ports_[CM_LINK_STREAMS] = {pmt::mp("pdus"), pmt::mp("second_pdus")};
    datagram datagrams_[CM_LINK_STREAMS];
    size_t connected_ = 0;
    std::vector<uint8_t> dropped_;
    uint8_t *second_ = nullptr;
    uint64_t second_offset_ = 0;
    size_t second_room_ = 0;
    size_t second_count_ = 0;
};

} // namespace gr::codedmod
