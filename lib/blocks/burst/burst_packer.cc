// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/burst_packer.h>

#include <codedmod/kernel.hpp>

#include "burst/burst_tags.h"
#include "common/reporting_stage.h"

namespace gr::codedmod
{

/** Always has room for the longest payload. */
template <typename Base>
class packing : public Base
{
protected:
    packing()
    {
        this->set_output_multiple(CM_BURST_MAX_PAYLOAD_BYTES);
        enlarge_outputs(*this, 4 * CM_BURST_MAX_PAYLOAD_BYTES);
    }

    /** Returns the payload's length. */
    size_t pack(const cm_piece *piece, const uint8_t *data, size_t count, uint8_t *payload,
                uint64_t offset)
    {
        const cm_burst_header header = cm_burst_pack(packer_.get(), piece, data, count, payload);
        dictionary tag;
        describe_packing(tag, header);
        this->add_item_tag(0, offset, burst_key(), tag.entries());
        this->add_item_tag(0, offset, pmt::mp("packet_len"), pmt::from_long(long(header.bytes)));
        return header.bytes;
    }

    void reset() override { packer_.renew(); }

private:
    renewable<cm_burst_packer> packer_{cm_burst_packer_create, cm_burst_packer_destroy};
};

/** Tags cost more the more of them a buffer holds, so a call writes only so many packets. */
constexpr int packets_per_call = 64;

class burst_packer_impl : public packing<stage<burst_packer, uint8_t, uint8_t>>
{
public:
    burst_packer_impl(size_t packet_bytes, bool transport_stream)
        : block("burst_packer", stream_of<uint8_t>(), stream_of<uint8_t>()),
          splitter_(cm_splitter_create, cm_splitter_destroy, packet_bytes, transport_stream)
    {
    }

private:
    size_t needed() const override { return 1; }

    void process(input &in, output &out, bool ended) override
    {
        for (int packets = 0; packets < packets_per_call && out.left >= CM_BURST_MAX_PAYLOAD_BYTES;
             packets++) {
            in.advance(cm_splitter_write(splitter_.get(), in.next, in.left));
            if (ended && !in.left)
                cm_splitter_finish(splitter_.get());
            cm_piece piece;
            const uint8_t *data = cm_splitter_read(splitter_.get(), &piece);
            if (!data)
                return;
            out.advance(pack(&piece, data, piece.length, out.next, out.offset));
        }
    }

    void reset() override
    {
        packing::reset();
        splitter_.renew();
    }

    renewable<cm_splitter> splitter_;
};

burst_packer::sptr burst_packer::make(int packet_bytes, bool transport_stream)
{
    if (packet_bytes < 1 || packet_bytes > CM_BURST_MAX_DATA_BYTES)
        throw std::invalid_argument("packet_bytes must be 1 to 65535");
    return gnuradio::make_block_sptr<burst_packer_impl>(packet_bytes, transport_stream);
}

class burst_pdu_packer_impl : public packing<restartable<burst_pdu_packer>>
{
public:
    burst_pdu_packer_impl() : block("burst_pdu_packer", stream_of<uint8_t>(0), stream_of<uint8_t>())
    {
        message_port_register_in(port_); // without a handler: messages wait until there is room
    }

private:
    int general_work(int, gr_vector_int &, gr_vector_const_void_star &,
                     gr_vector_void_star &outputs) override
    {
        while (const pmt::pmt_t message = delete_head_nowait(port_)) {
            const pmt::pmt_t data = pmt::is_pair(message) ? pmt::cdr(message) : message;
            size_t count = 0;
            const uint8_t *bytes =
                pmt::is_u8vector(data) ? pmt::u8vector_elements(data, count) : nullptr;
            if (count >= 1 && count <= CM_BURST_MAX_DATA_BYTES)
                return int(pack(nullptr, bytes, count, static_cast<uint8_t *>(outputs[0]),
                                nitems_written(0)));
            if (complaints_.due())
                d_logger->error("dropped a message that is not a PDU of 1 to 65535 bytes");
        }
        return 0;
    }

    const pmt::pmt_t port_ = pmt::mp("pdus");
    pacer complaints_;
};

burst_pdu_packer::sptr burst_pdu_packer::make()
{
    return gnuradio::make_block_sptr<burst_pdu_packer_impl>();
}

} // namespace gr::codedmod
