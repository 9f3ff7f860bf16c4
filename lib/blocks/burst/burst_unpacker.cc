// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/burst_unpacker.h>

#include <codedmod/kernel.hpp>

#include "burst/burst_stage.h"
#include "common/reporting_stage.h"

namespace gr::codedmod
{

class burst_unpacker_impl
    : public burst_stage<reporting_stage<burst_unpacker, uint8_t, uint8_t>, uint8_t, uint8_t>
{
public:
    burst_unpacker_impl()
        : block("burst_unpacker", stream_of<uint8_t>(), stream_of<uint8_t>()),
          burst_stage("bytes", CM_TRANSPORT_PACKET_BYTES) // so that no packet is written in parts

    {
        message_port_register_out(port_);
    }

private:
    size_t needed() const override { return !cm_joiner_has_output(joiner_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        for (;;) {
            if (ended && !in.left)
                cm_joiner_finish(joiner_.get());
            if (lone_bytes_ && out.left)
                add_item_tag(0, out.offset, pmt::mp("packet_len"),
                             pmt::from_long(long(std::exchange(lone_bytes_, 0))));
            out.advance(cm_joiner_read(joiner_.get(), out.next, out.left));
            if (!in.left || !out.left)
                return;
            take(in);
        }
    }

    size_t convert(dictionary &tag, std::vector<std::vector<uint8_t>> &items) override
    {
        const cm_burst_header header = packing_from(tag);
        cm_piece piece;
        const uint8_t *data = cm_burst_unpack(packer_.get(), &header, items[0].data(), &piece);
        if (!data) {
            failed_++;
            return 0;
        }
        if (tag.has("corrections") && tag.count("corrections"))
            corrected_++;
        else
            good_++;
        transport_stream_ = piece.transport_stream;
        lone_bytes_ = header.piece ? 0 : piece.length;
        cm_joiner_write(joiner_.get(), &piece, data, nullptr);
        if (piece.length && !pmt::is_null(message_subscribers(port_)))
            publish_pdu(tag, data, piece.length);
        return 0;
    }

    void publish_pdu(const dictionary &tag, const uint8_t *data, size_t count)
    {
        dictionary metadata;
        for (const char *key :
             {"sequence", "cn_db", "mer_db", "frequency_offset_hz", "corrections"})
            if (tag.has(key))
                metadata.set(key, tag.at(key));
        message_port_pub(port_, pmt::cons(metadata.entries(), pmt::init_u8vector(count, data)));
    }

    void describe(dictionary &figures) const override
    {
        figures.set("packets_good", good_)
            .set("packets_corrected", corrected_)
            .set("packets_failed", failed_)
            .set("transport_stream", transport_stream_);
        describe_stream(figures, *cm_joiner_get_totals(joiner_.get()));
    }

    void reset() override
    {
        burst_stage::reset();
        joiner_.renew();
        good_ = corrected_ = failed_ = lone_bytes_ = 0;
        transport_stream_ = false;
    }

    const pmt::pmt_t port_ = pmt::mp("pdus");
    cm::kernel<cm_burst_packer> packer_ =
        cm::create(cm_burst_packer_create, cm_burst_packer_destroy);
    renewable<cm_joiner> joiner_{cm_joiner_create, cm_joiner_destroy,
                                 size_t{CM_BURST_MAX_DATA_BYTES}};
    uint64_t good_ = 0, corrected_ = 0, failed_ = 0;
    bool transport_stream_ = false;
    size_t lone_bytes_ = 0; // of a packet on its own, which is next in the output
};

burst_unpacker::sptr burst_unpacker::make()
{
    return gnuradio::make_block_sptr<burst_unpacker_impl>();
}

} // namespace gr::codedmod
