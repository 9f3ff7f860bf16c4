// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/channel.h>
#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** The kernel of codedmod/channel.h: all of the simulated channel but its clock. Drops tags. */
class CODEDMOD_API impairments : virtual public block
{
public:
    using sptr = std::shared_ptr<impairments>;

    static sptr make(const cm_channel_config &config, uint64_t seed);

    /** Any thread may call this. */
    virtual void configure(const cm_channel_config &config) = 0;
};

} // namespace gr::codedmod
