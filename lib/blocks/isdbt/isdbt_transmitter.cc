// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_transmitter.h>

#include "isdbt/slot_stage.h"

#include <atomic>

namespace gr::codedmod
{

class isdbt_transmitter_impl : public slot_stage<isdbt_transmitter>
{
public:
    isdbt_transmitter_impl(const isdbt_settings &settings, bool alarm, bool boost)
        : block("isdbt_transmitter", stream_of<uint8_t>(), stream_of<gr_complex>()),
          slot_stage(settings.shape().layout.fft_size + settings.shape().layout.prefix_samples,
                     settings.shape().slots),
          kernel_(boost ? cm_isdbt_transmitter_create_boosted : cm_isdbt_transmitter_create,
                  cm_isdbt_transmitter_destroy, settings.get()),
          alarm_(alarm)
    {
    }

    void set_alarm(bool alarm) override { alarm_ = alarm; }

private:
    size_t write_slots(const uint8_t *slots, size_t count) override
    {
        return cm_isdbt_transmitter_write(kernel_.get(), slots, count);
    }

    void finish() override { cm_isdbt_transmitter_finish(kernel_.get()); }
    bool has_symbol() const override { return cm_isdbt_transmitter_has_output(kernel_.get()); }

    bool read_symbol(gr_complex *samples) override
    {
        cm_isdbt_framer_set_alarm(cm_isdbt_transmitter_framer(kernel_.get()), alarm_);
        return cm_isdbt_transmitter_read(kernel_.get(), samples);
    }

    void reset() override
    {
        slot_stage::reset();
        kernel_.renew();
    }

    renewable<cm_isdbt_transmitter> kernel_;
    std::atomic<bool> alarm_;
};

isdbt_transmitter::sptr isdbt_transmitter::make(const isdbt_settings &settings, bool alarm,
                                                bool boost)
{
    return gnuradio::make_block_sptr<isdbt_transmitter_impl>(settings, alarm, boost);
}

} // namespace gr::codedmod
