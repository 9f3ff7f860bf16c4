// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_encoder.h>

#include <codedmod/kernel.hpp>

#include "isdbt/slot_stage.h"

namespace gr::codedmod
{

class isdbt_encoder_impl : public slot_stage<isdbt_encoder>
{
public:
    explicit isdbt_encoder_impl(const isdbt_settings &settings)
        : block("isdbt_encoder", stream_of<uint8_t>(), stream_of<gr_complex>()),
          slot_stage(settings.shape().cells),
          kernel_(cm::create(cm_isdbt_encoder_create, cm_isdbt_encoder_destroy, &settings.get()))
    {
    }

private:
    cm_isdbt_encoder *encoder() const override { return kernel_.get(); }
    bool read_symbol(gr_complex *cells) override { return cm_isdbt_encoder_read(encoder(), cells); }

    cm::kernel<cm_isdbt_encoder> kernel_;
};

isdbt_encoder::sptr isdbt_encoder::make(const isdbt_settings &settings)
{
    return gnuradio::make_block_sptr<isdbt_encoder_impl>(settings);
}

} // namespace gr::codedmod
