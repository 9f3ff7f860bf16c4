// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Changes the sample rate by any ratio, without delay; see codedmod/resampler.h. Drops tags. */
class CODEDMOD_API resampler : virtual public block
{
public:
    using sptr = std::shared_ptr<resampler>;

    /** `passband` is the two-sided width that stays flat, over the lower of the rates. */
    static sptr make(double input_rate, double output_rate, double passband = 0.9);

    /** Takes the input's clock to be this much fast from now on. */
    virtual void set_clock_offset_ppm(double clock_offset_ppm) = 0;
};

} // namespace gr::codedmod
