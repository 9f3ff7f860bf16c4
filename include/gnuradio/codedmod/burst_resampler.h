// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * The resampler for bursts on their way to a radio. It takes each "packet_len" on its own, so that
 * none waits for the next, and tags it anew with tx_sob, tx_eob and packet_len.
 */
class CODEDMOD_API burst_resampler : virtual public block
{
public:
    using sptr = std::shared_ptr<burst_resampler>;

    /** `passband` is the two-sided width that stays flat, over the lower of the rates. */
    static sptr make(double input_rate, double output_rate, double passband = 0.9);
};

} // namespace gr::codedmod
