// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_unpacker.h>

#include <codedmod/kernel.hpp>

#include "common/reporting_stage.h"
#include "link/service_tag.h"

namespace gr::codedmod
{

class link_unpacker_impl : public reporting_stage<link_unpacker, uint8_t, uint8_t>
{
public:
    link_unpacker_impl()
        : block("link_unpacker", stream_of<uint8_t>(), stream_of<uint8_t>()),
          packer_(cm::create(cm_link_packer_create, cm_link_packer_destroy)),
          joiner_(cm::create(cm_joiner_create, cm_joiner_destroy, size_t{CM_LINK_MAX_FRAME_BYTES}))
    {
    }

private:
    size_t needed() const override { return !cm_joiner_has_output(joiner_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        for (;;) {
            if (ended && !in.left)
                cm_joiner_finish(joiner_.get());
            out.advance(cm_joiner_read(joiner_.get(), out.next, out.left));
            if (!in.left || !out.left)
                return;
            if (missing_ || start_frame(in))
                gather(in);
        }
    }

    bool start_frame(input &in)
    {
        const auto tag = skip_to_tag(in, link_frame_key());
        if (!tag)
            return false;
        service_ = service_from(*tag);
        profile_ = cm_link_profile_at(service_.profile);
        missing_ = profile_->frame_bytes;
        payload_.clear();
        verdicts_.assign(profile_->frame_bytes / profile_->block_bytes, CM_CLEAN);
        return true;
    }

    void gather(input &in)
    {
        const size_t count = std::min(missing_, in.left);
        std::vector<tag_t> tags;
        get_tags_in_range(tags, 0, in.offset, in.offset + count, pmt::mp("verdict"));
        for (const tag_t &tag : tags)
            verdicts_[(payload_.size() + tag.offset - in.offset) / profile_->block_bytes] =
                cm_verdict(std::clamp<long>(pmt::to_long(tag.value), CM_CLEAN, CM_FAILED));
        payload_.insert(payload_.end(), in.next, in.next + count);
        in.advance(count);
        missing_ -= count;
        if (!missing_ && cm_link_unpack(packer_.get(), &service_, payload_.data(), verdicts_.data(),
                                        joiner_.get(), &totals_) != CM_OK)
            throw std::invalid_argument("a link_frame tag has an impossible length or offset");
    }

    void describe(dictionary &figures) const override
    {
        figures.set("profile", profile_ ? profile_->name : "")
            .set("transport_stream", service_.piece.transport_stream)
            .set("user_bytes", pmt::init_u8vector(CM_LINK_USER_BYTES, service_.user_bytes))
            .set("frames_good", totals_.frames_good)
            .set("frames_damaged", totals_.frames_damaged)
            .set("blocks_good", totals_.blocks_good)
            .set("blocks_corrected", totals_.blocks_corrected)
            .set("blocks_failed", totals_.blocks_failed);
        describe_stream(figures, *cm_joiner_get_totals(joiner_.get()));
    }

    cm::kernel<cm_link_packer> packer_;
    cm::kernel<cm_joiner> joiner_;
    cm_link_service service_{};
    const cm_link_profile *profile_ = nullptr;
    size_t missing_ = 0; // bytes of the frame
    std::vector<uint8_t> payload_;
    std::vector<cm_verdict> verdicts_;
    cm_link_totals totals_{};
};

link_unpacker::sptr link_unpacker::make()
{
    return gnuradio::make_block_sptr<link_unpacker_impl>();
}

} // namespace gr::codedmod
