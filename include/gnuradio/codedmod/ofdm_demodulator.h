// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Undoes ofdm_modulator: drops each symbol's prefix, and gives its carriers, lowest first. The
 * input must start with a symbol, since this block neither synchronises nor equalises. A signal
 * whose RMS level is `rms` gives carriers of mean power 1.
 */
class CODEDMOD_API ofdm_demodulator : virtual public block
{
public:
    using sptr = std::shared_ptr<ofdm_demodulator>;

    static sptr make(int fft_size = 1024, int carriers = 900, int prefix_samples = 256,
                     bool empty_dc = true, float rms = 0.25f);
};

} // namespace gr::codedmod
