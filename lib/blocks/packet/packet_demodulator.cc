// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/packet_demodulator.h>

#include <codedmod/packet.h>

#include "burst/system_stages.h"

namespace gr::codedmod
{

class packet_demodulator_impl : public burst_demodulator<packet_demodulator>
{
public:
    explicit packet_demodulator_impl(const cm_packet_demodulator_config &config)
        : block("packet_demodulator", stream_of<gr_complex>(), stream_of<uint8_t>()),
          kernel_(cm_packet_demodulator_create, cm_packet_demodulator_destroy, config)
    {
    }

private:
    const cm_burst_quality *demodulate(const cm_burst &burst, const gr_complex *const *samples,
                                       uint8_t *payload, dictionary &) override
    {
        const cm_burst_quality *quality = nullptr;
        return cm_packet_demodulate(kernel_.get(), &burst, samples[0], payload, &quality) == CM_OK
                   ? quality
                   : nullptr;
    }

    void reset() override
    {
        burst_demodulator::reset();
        kernel_.renew();
    }

    renewable<cm_packet_demodulator> kernel_;
};

packet_demodulator::sptr packet_demodulator::make(int paths, int refinement, int depth)
{
    return gnuradio::make_block_sptr<packet_demodulator_impl>(
        cm_packet_demodulator_config{paths, refinement, depth});
}

} // namespace gr::codedmod
