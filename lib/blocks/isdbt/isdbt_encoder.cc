// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_encoder.h>

#include "isdbt/slot_stage.h"

namespace gr::codedmod
{

class isdbt_encoder_impl : public slot_stage<isdbt_encoder>
{
public:
    explicit isdbt_encoder_impl(const isdbt_settings &settings)
        : block("isdbt_encoder", stream_of<uint8_t>(), stream_of<gr_complex>()),
          slot_stage(settings.shape().cells, settings.shape().slots),
          kernel_(cm_isdbt_encoder_create, cm_isdbt_encoder_destroy, settings.get())
    {
    }

private:
    size_t write_slots(const uint8_t *slots, size_t count) override
    {
        return cm_isdbt_encoder_write(kernel_.get(), slots, count);
    }

    void finish() override { cm_isdbt_encoder_finish(kernel_.get()); }
    bool has_symbol() const override { return cm_isdbt_encoder_has_output(kernel_.get()); }

    bool read_symbol(gr_complex *cells) override
    {
        return cm_isdbt_encoder_read(kernel_.get(), cells);
    }

    /** The framer counts the symbols, so both begin a frame. */
    void resume() override { reset(); }

    void reset() override
    {
        slot_stage::reset();
        kernel_.renew();
    }

    renewable<cm_isdbt_encoder> kernel_;
};

isdbt_encoder::sptr isdbt_encoder::make(const isdbt_settings &settings)
{
    return gnuradio::make_block_sptr<isdbt_encoder_impl>(settings);
}

} // namespace gr::codedmod
