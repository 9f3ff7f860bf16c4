// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/diversity_demodulator.h>

#include <codedmod/kernel.hpp>

#include "burst/system_stages.h"

namespace gr::codedmod
{

class diversity_demodulator_impl : public burst_demodulator<diversity_demodulator>
{
public:
    diversity_demodulator_impl(renewable<cm_diversity_demodulator> kernel, int antennas)
        : block("diversity_demodulator", stream_of<gr_complex>(antennas), stream_of<uint8_t>()),
          kernel_(std::move(kernel))
    {
    }

private:
    const cm_burst_quality *demodulate(const cm_burst &burst, const gr_complex *const *samples,
                                       uint8_t *payload, dictionary &) override
    {
        const cm_burst_quality *quality = nullptr;
        return cm_diversity_demodulate(kernel_.get(), &burst, samples, payload, &quality) == CM_OK
                   ? quality
                   : nullptr;
    }

    void reset() override
    {
        burst_demodulator::reset();
        kernel_.renew();
    }

    renewable<cm_diversity_demodulator> kernel_;
};

diversity_demodulator::sptr diversity_demodulator::make(int antennas,
                                                        const std::optional<diversity_code> &code)
{
    renewable<cm_diversity_demodulator> kernel([=] {
        return cm::create(cm_diversity_demodulator_create, cm_diversity_demodulator_destroy,
                          antennas, code ? &code->get() : nullptr);
    });
    return gnuradio::make_block_sptr<diversity_demodulator_impl>(std::move(kernel), antennas);
}

} // namespace gr::codedmod
