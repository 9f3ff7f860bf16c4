// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/ofdm_demodulator.h>

#include <codedmod/ofdm.h>

#include "common/chunked.h"

namespace gr::codedmod
{

class ofdm_demodulator_impl : public chunked<ofdm_demodulator>
{
public:
    ofdm_demodulator_impl(const cm_ofdm_layout &layout, float rms)
        : block("ofdm_demodulator", stream_of<gr_complex>(), stream_of<gr_complex>()),
          kernel_(cm::create(cm_ofdm_demodulator_create, cm_ofdm_demodulator_destroy, &layout)),
          prefix_samples_(layout.prefix_samples)
    {
        if (!(rms > 0 && rms <= 1))
            throw cm::parameter_error("rms", "rms must be above 0 and at most 1");
        cm_ofdm_tuning tuning{};
        tuning.rms = rms;
        cm_ofdm_demodulator_tune(kernel_.get(), &tuning);
        set_chunks(layout.prefix_samples + layout.fft_size, layout.carriers);
    }

private:
    void convert(const void *in, void *out) override
    {
        cm_ofdm_demodulator_run(kernel_.get(),
                                static_cast<const gr_complex *>(in) + prefix_samples_, 0,
                                static_cast<gr_complex *>(out));
    }

    cm::kernel<cm_ofdm_demodulator> kernel_;
    const size_t prefix_samples_;
};

ofdm_demodulator::sptr ofdm_demodulator::make(int fft_size, int carriers, int prefix_samples,
                                              bool empty_dc, float rms)
{
    return gnuradio::make_block_sptr<ofdm_demodulator_impl>(
        cm_ofdm_layout{size_t(fft_size), size_t(carriers), size_t(prefix_samples), empty_dc}, rms);
}

} // namespace gr::codedmod
