// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/diversity_detector.h>

#include <codedmod/kernel.hpp>

#include "common/stage.h"

namespace gr::codedmod
{

class diversity_detector_impl : public stage<diversity_detector, gr_complex, uint8_t>
{
public:
    diversity_detector_impl(cm::kernel<cm_diversity_detector> kernel, const diversity_code &code,
                            int rx_antennas)
        : block("diversity_detector", stream_of<gr_complex>(2 * rx_antennas), stream_of<uint8_t>()),
          code_(code), kernel_(std::move(kernel))
    {
        carry_tags(code.antennas(), 1);
    }

private:
    size_t needed() const override { return code_.antennas(); }

    void process(input &in, output &out, bool) override
    {
        const gr_complex *streams[2][CM_BURST_MAX_ANTENNAS];
        for (size_t port = 0; port < in.starts.size(); port++)
            streams[port % 2][port / 2] = in.port(port);
        const size_t count = std::min(in.left / needed(), out.left);
        cm_diversity_detect(kernel_.get(), &code_.get(), streams[0], streams[1], count,
                            out.advance(count));
        in.advance(count * needed());
    }

    const diversity_code code_;
    cm::kernel<cm_diversity_detector> kernel_;
};

diversity_detector::sptr diversity_detector::make(const diversity_code &code, int rx_antennas)
{
    return gnuradio::make_block_sptr<diversity_detector_impl>(
        cm::create(cm_diversity_detector_create, cm_diversity_detector_destroy, rx_antennas), code,
        rx_antennas);
}

} // namespace gr::codedmod
