// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_unpacker.h>

#include "link/link_sink.h"
#include "link/payload_stage.h"
#include "link/reports.h"

namespace gr::codedmod
{

class link_unpacker_impl : public payload_stage<reporting<link_sink<link_unpacker, uint8_t>>>
{
public:
    link_unpacker_impl() : block("link_unpacker", stream_of<uint8_t>(), stream_outputs()) {}

private:
    size_t needed() const override { return !cm_link_unpacker_has_output(kernel_.get()); }

    size_t read(unsigned stream, uint8_t *bytes, size_t capacity) override
    {
        return cm_link_unpacker_read(kernel_.get(), stream, bytes, capacity);
    }

    size_t datagram_bytes(unsigned stream) const override
    {
        return cm_link_unpacker_datagram_bytes(kernel_.get(), stream);
    }

    void process(input &in, output &out, bool ended) override
    {
        if (ended && !in.left)
            cm_link_unpacker_finish(kernel_.get());
        while (drain(out) && in.left) {
            const cm_link_frame *frame = gather(in);
            if (frame && cm_link_unpacker_write(kernel_.get(), frame) != CM_OK)
                throw std::invalid_argument("a link_frame tag has an impossible length or offset");
            user_port_.update(*cm_link_unpacker_get_status(kernel_.get()));
        }
    }

    void describe(dictionary &figures) const override
    {
        describe_link(figures, *cm_link_unpacker_get_status(kernel_.get()));
    }

    void reset() override
    {
        payload_stage::reset();
        kernel_.renew();
        user_port_.reset();
    }

    renewable<cm_link_unpacker> kernel_{cm_link_unpacker_create, cm_link_unpacker_destroy};
    link_user_port user_port_{*this};
};

link_unpacker::sptr link_unpacker::make()
{
    return gnuradio::make_block_sptr<link_unpacker_impl>();
}

} // namespace gr::codedmod
