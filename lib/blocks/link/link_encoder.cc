// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_encoder.h>

#include "link/payload_stage.h"

namespace gr::codedmod
{

class link_encoder_impl : public payload_stage<stage<link_encoder, uint8_t, gr_complex>>
{
public:
    link_encoder_impl()
        : block("link_encoder", stream_of<uint8_t>(), stream_of<gr_complex>()),
          payload_stage(CM_LINK_CARRIERS)
    {
    }

private:
    size_t needed() const override { return !symbols_left_; }

    void process(input &in, output &out, bool) override
    {
        while (out.left >= CM_LINK_CARRIERS && (symbols_left_ || in.left)) {
            if (symbols_left_) {
                cm_link_encoder_symbol(kernel_.get(), out.advance(symbol_points_));
                symbols_left_--;
            } else if (const cm_link_frame *frame = gather(in)) {
                add_item_tag(0, out.offset, link_frame_key(), to_tag(frame->service));
                if (cm_link_encoder_start(kernel_.get(), &frame->service.layout, frame->payload) !=
                    CM_OK)
                    throw std::bad_alloc();
                symbol_points_ = cm_link_shape_of(&frame->service.layout).symbol_points;
                symbols_left_ = CM_LINK_PAYLOAD_SYMBOLS;
            }
        }
    }

    /** Frames have been dropped, so what the time interleaver holds is not the next one's past. */
    void resume() override { reset(); }

    void reset() override
    {
        payload_stage::reset();
        kernel_.renew();
        symbols_left_ = 0;
    }

    renewable<cm_link_encoder> kernel_{cm_link_encoder_create, cm_link_encoder_destroy};
    size_t symbol_points_ = 0;
    int symbols_left_ = 0;
};

link_encoder::sptr link_encoder::make()
{
    return gnuradio::make_block_sptr<link_encoder_impl>();
}

} // namespace gr::codedmod
