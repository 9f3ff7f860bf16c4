// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/impairments.h>

#include "channel/sample_stage.h"

namespace gr::codedmod
{

class impairments_impl
    : public sample_stage<impairments, cm_channel, cm_channel_write, cm_channel_finish,
                          cm_channel_read, cm_channel_has_output>
{
public:
    impairments_impl(const cm_channel_config &config, uint64_t seed)
        : block("impairments", stream_of<gr_complex>(), stream_of<gr_complex>()),
          sample_stage(cm::create(cm_channel_create, cm_channel_destroy, &config, seed))
    {
    }

    void configure(const cm_channel_config &config) override
    {
        change(cm_channel_configure, &config);
    }
};

impairments::sptr impairments::make(const cm_channel_config &config, uint64_t seed)
{
    return gnuradio::make_block_sptr<impairments_impl>(config, seed);
}

} // namespace gr::codedmod
