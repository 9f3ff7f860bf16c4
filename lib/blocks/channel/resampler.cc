// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/resampler.h>

#include <codedmod/resampler.h>

#include "channel/sample_stage.h"

namespace gr::codedmod
{

class resampler_impl
    : public sample_stage<resampler, cm_resampler, cm_resampler_write, cm_resampler_finish,
                          cm_resampler_read, cm_resampler_has_output>
{
public:
    explicit resampler_impl(const cm_resampler_config &config)
        : block("resampler", stream_of<gr_complex>(), stream_of<gr_complex>()),
          sample_stage(cm::create(cm_resampler_create, cm_resampler_destroy, &config))
    {
    }

    void set_clock_offset_ppm(double clock_offset_ppm) override
    {
        change(cm_resampler_set_clock_offset_ppm, clock_offset_ppm);
    }

private:
    void reset() override
    {
        renew_kernel([](auto &kernel) { cm_resampler_reset(kernel.get()); });
    }
};

resampler::sptr resampler::make(double input_rate, double output_rate, double passband)
{
    return gnuradio::make_block_sptr<resampler_impl>(
        cm_resampler_config{input_rate, output_rate, passband});
}

} // namespace gr::codedmod
