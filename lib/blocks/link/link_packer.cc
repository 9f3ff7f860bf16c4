// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_packer.h>

#include <codedmod/kernel.hpp>

#include "common/stage.h"
#include "link/service_tag.h"

namespace gr::codedmod
{

class link_packer_impl : public stage<link_packer, uint8_t, uint8_t>
{
public:
    link_packer_impl(unsigned profile, bool transport_stream, const std::string &user_bytes)
        : block("link_packer", stream_of<uint8_t>(), stream_of<uint8_t>()),
          stage(int(cm_link_profile_at(profile)->frame_bytes)),
          frame_bytes_(cm_link_profile_at(profile)->frame_bytes),
          splitter_(
              cm::create(cm_splitter_create, cm_splitter_destroy, frame_bytes_, transport_stream)),
          packer_(cm::create(cm_link_packer_create, cm_link_packer_destroy))
    {
        if (user_bytes.size() > CM_LINK_USER_BYTES)
            throw std::invalid_argument("user_bytes must be 0 to 8 bytes long");
        service_.profile = profile;
        std::copy(user_bytes.begin(), user_bytes.end(), service_.user_bytes);
    }

private:
    size_t needed() const override { return 1; }

    void process(input &in, output &out, bool ended) override
    {
        while (out.left >= frame_bytes_) {
            in.advance(cm_splitter_write(splitter_.get(), in.next, in.left));
            if (ended && !in.left)
                cm_splitter_finish(splitter_.get());
            const uint8_t *payload = cm_splitter_read(splitter_.get(), &service_.piece);
            if (!payload)
                return;
            cm_link_pack(packer_.get(), &service_, payload);
            add_item_tag(0, out.offset, link_frame_key(), to_tag(service_));
            std::copy_n(payload, frame_bytes_, out.advance(frame_bytes_));
        }
    }

    const size_t frame_bytes_;
    cm::kernel<cm_splitter> splitter_;
    cm::kernel<cm_link_packer> packer_;
    cm_link_service service_{};
};

link_packer::sptr link_packer::make(const std::string &profile, bool transport_stream,
                                    const std::string &user_bytes)
{
    return gnuradio::make_block_sptr<link_packer_impl>(link_profile_number(profile),
                                                       transport_stream, user_bytes);
}

} // namespace gr::codedmod
