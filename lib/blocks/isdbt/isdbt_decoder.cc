// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_decoder.h>

#include "common/reporting_stage.h"
#include "isdbt/layer_name.h"
#include "isdbt/reports.h"

namespace gr::codedmod
{

class isdbt_decoder_impl : public reporting_stage<isdbt_decoder, int8_t, uint8_t>
{
public:
    explicit isdbt_decoder_impl(cm_isdbt_layer_choice layer)
        : block("isdbt_decoder", stream_of<int8_t>(), stream_of<uint8_t>()), reporting(packet),
          kernel_(cm_isdbt_decoder_create, cm_isdbt_decoder_destroy, layer)
    {
    }

private:
    static constexpr size_t packet = CM_ISDBT_PACKET_BYTES;

    size_t needed() const override
    {
        return cm_isdbt_decoder_has_output(kernel_.get()) ? 0 : follower_.needed();
    }

    void process(input &in, output &out, bool ended) override
    {
        while (out.left >= packet) {
            if (cm_isdbt_decoder_has_output(kernel_.get())) {
                out.advance(packet *
                            cm_isdbt_decoder_read(kernel_.get(), out.next, out.left / packet));
                warnings_.check(*d_logger, cm_isdbt_decoder_get_counts(kernel_.get()));
            } else if (follower_.ready(*this, in.offset, in.left)) {
                if (cm_isdbt_decoder_write(kernel_.get(), &follower_.symbol(), in.next))
                    in.advance(follower_.pass());
            } else if (ended && !std::exchange(finished_, true)) {
                cm_isdbt_decoder_finish(kernel_.get());
            } else {
                return;
            }
        }
    }

    void describe(dictionary &figures) const override
    {
        describe_isdbt(figures, cm_isdbt_decoder_get_counts(kernel_.get()));
    }

    void resume() override { follower_.forget(); }

    void reset() override
    {
        kernel_.renew();
        finished_ = false;
        warnings_ = {};
        resume();
    }

    renewable<cm_isdbt_decoder> kernel_;
    symbol_follower follower_{[](const cm_isdbt_shape &shape) { return shape.code_bits; }};
    idle_layer_warnings warnings_;
    bool finished_ = false;
};

isdbt_decoder::sptr isdbt_decoder::make(const std::string &layer)
{
    return gnuradio::make_block_sptr<isdbt_decoder_impl>(isdbt_layer_choice(layer));
}

} // namespace gr::codedmod
