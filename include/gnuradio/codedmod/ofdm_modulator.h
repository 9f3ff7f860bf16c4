// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Carriers, lowest first, to samples: inverse FFT, cyclic prefix, tapered edges and a limit at full
 * scale. The defaults are those of the link; codedmod/ofdm.h explains each parameter.
 */
class CODEDMOD_API ofdm_modulator : virtual public block
{
public:
    using sptr = std::shared_ptr<ofdm_modulator>;

    static sptr make(int fft_size = 1024, int carriers = 900, int prefix_samples = 256,
                     bool empty_dc = true, int taper_samples = 32, float rms = 0.25f,
                     float clip_ratio = 0);
};

} // namespace gr::codedmod
