// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_packer.h>

#include "link/link_source.h"

namespace gr::codedmod
{

class link_packer_impl : public link_source<link_packer, uint8_t>
{
public:
    explicit link_packer_impl(const link_settings &settings)
        : block("link_packer", stream_of<uint8_t>(settings.byte_streams()), stream_of<uint8_t>()),
          link_source(settings, CM_LINK_MAX_FRAME_BYTES),
          kernel_(cm_link_packer_create, cm_link_packer_destroy, settings.get())
    {
    }

private:
    cm_link_packer *packer() const override { return kernel_.get(); }
    bool has_output() override { return cm_link_packer_has_output(kernel_.get()); }

    void write(window<uint8_t> &out) override
    {
        cm_link_service service;
        const uint8_t *payload = cm_link_packer_read(kernel_.get(), &service);
        const size_t count = link_payload_bytes(service);
        add_item_tag(0, out.offset, link_frame_key(), to_tag(service));
        std::copy_n(payload, count, out.advance(count));
    }

    void renew_kernel() override { kernel_.renew(); }

    renewable<cm_link_packer> kernel_;
};

link_packer::sptr link_packer::make(const link_settings &settings)
{
    return gnuradio::make_block_sptr<link_packer_impl>(settings);
}

} // namespace gr::codedmod
