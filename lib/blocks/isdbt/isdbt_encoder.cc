// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_encoder.h>

#include <codedmod/isdbt_transmitter.h>
#include <codedmod/kernel.hpp>

#include "common/stage.h"

namespace gr::codedmod
{

class isdbt_encoder_impl : public stage<isdbt_encoder, uint8_t, gr_complex>
{
public:
    explicit isdbt_encoder_impl(const isdbt_settings &settings)
        : block("isdbt_encoder", stream_of<uint8_t>(), stream_of<gr_complex>()),
          stage(CM_ISDBT_MAX_CELLS),
          kernel_(cm::create(cm_isdbt_encoder_create, cm_isdbt_encoder_destroy, &settings.get())),
          cells_(settings.shape().cells)
    {
    }

private:
    static constexpr size_t slot = CM_ISDBT_PACKET_BYTES;

    size_t needed() const override { return cm_isdbt_encoder_has_output(kernel_.get()) ? 0 : slot; }

    void process(input &in, output &out, bool ended) override
    {
        while (out.left >= cells_) {
            in.advance(slot * cm_isdbt_encoder_write(kernel_.get(), in.next, in.left / slot));
            if (ended && in.left < slot)
                cm_isdbt_encoder_finish(kernel_.get());
            if (!cm_isdbt_encoder_read(kernel_.get(), out.next))
                return;
            out.advance(cells_);
        }
    }

    cm::kernel<cm_isdbt_encoder> kernel_;
    const size_t cells_;
};

isdbt_encoder::sptr isdbt_encoder::make(const isdbt_settings &settings)
{
    return gnuradio::make_block_sptr<isdbt_encoder_impl>(settings);
}

} // namespace gr::codedmod
