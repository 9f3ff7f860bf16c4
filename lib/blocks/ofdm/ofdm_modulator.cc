// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/ofdm_modulator.h>

#include <codedmod/ofdm.h>

#include "common/chunked.h"

namespace gr::codedmod
{

class ofdm_modulator_impl : public chunked<ofdm_modulator>
{
public:
    explicit ofdm_modulator_impl(const cm_ofdm_modulator_config &config)
        : block("ofdm_modulator", stream_of<gr_complex>(), stream_of<gr_complex>()),
          kernel_(cm_ofdm_modulator_create, cm_ofdm_modulator_destroy, config)
    {
        set_chunks(config.layout.carriers, config.layout.prefix_samples + config.layout.fft_size);
    }

private:
    void convert(const void *in, void *out) override
    {
        cm_ofdm_modulator_run(kernel_.get(), static_cast<const gr_complex *>(in),
                              static_cast<gr_complex *>(out));
    }

    void reset() override { kernel_.renew(); }

    renewable<cm_ofdm_modulator> kernel_;
};

ofdm_modulator::sptr ofdm_modulator::make(int fft_size, int carriers, int prefix_samples,
                                          bool empty_dc, int taper_samples, float rms,
                                          float clip_ratio)
{
    return gnuradio::make_block_sptr<ofdm_modulator_impl>(cm_ofdm_modulator_config{
        {size_t(fft_size), size_t(carriers), size_t(prefix_samples), empty_dc},
        size_t(taper_samples),
        rms,
        clip_ratio});
}

} // namespace gr::codedmod
