// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_decoder.h>

#include "common/stage.h"
#include "link/service_tag.h"

namespace gr::codedmod
{

class link_decoder_impl : public stage<link_decoder, gr_complex, uint8_t>
{
public:
    link_decoder_impl()
        : block("link_decoder", weighted_points(), stream_of<uint8_t>()),
          stage(CM_LINK_MAX_FRAME_BYTES)
    {
        enlarge_outputs(*this, 3L * CM_LINK_MAX_FRAME_BYTES);
    }

private:
    size_t needed() const override { return symbols_left_ ? symbol_points_ : 1; }

    /** Each turn of the loop may complete a frame, so it starts only with room for one. */
    void process(input &in, output &out, bool ended) override
    {
        for (bool more = true; more && out.left >= CM_LINK_MAX_FRAME_BYTES;) {
            if (in.left < needed()) {
                more = ended && !cm_link_decoder_start(kernel_.get(), nullptr);
            } else if (symbols_left_) {
                cm_link_decoder_symbol(kernel_.get(), in.next, in.port<const float>(1));
                in.advance(symbol_points_);
                symbols_left_--;
            } else if (const auto tag = skip_to_tag(in, link_frame_key())) {
                const cm_link_service service = service_from(*tag);
                symbol_points_ = cm_link_shape_of(&service.layout).symbol_points;
                symbols_left_ =
                    cm_link_decoder_start(kernel_.get(), &service) ? CM_LINK_PAYLOAD_SYMBOLS : 0;
            }
            if (const cm_link_frame *frame = cm_link_decoder_read(kernel_.get()))
                write(*frame, out);
        }
    }

    void write(const cm_link_frame &frame, output &out)
    {
        add_item_tag(0, out.offset, link_frame_key(), to_tag(frame.service));
        const cm_link_shape shape = cm_link_shape_of(&frame.service.layout);
        const cm_verdict *verdict = frame.verdicts;
        std::copy_n(frame.payload, link_payload_bytes(frame.service), out.next);
        for (size_t stream = 0; stream < CM_LINK_STREAMS; stream++) {
            for (size_t number = 0; number < shape.blocks[stream]; number++, verdict++) {
                if (*verdict != CM_CLEAN)
                    add_item_tag(0, out.offset, pmt::mp("verdict"), pmt::from_long(*verdict));
                out.advance(shape.bytes[stream] / shape.blocks[stream]);
            }
        }
    }

    void resume() override { symbols_left_ = 0; }

    void reset() override
    {
        kernel_.renew();
        resume();
    }

    renewable<cm_link_decoder> kernel_{cm_link_decoder_create, cm_link_decoder_destroy};
    size_t symbol_points_ = 0;
    int symbols_left_ = 0;
};

link_decoder::sptr link_decoder::make()
{
    return gnuradio::make_block_sptr<link_decoder_impl>();
}

} // namespace gr::codedmod
