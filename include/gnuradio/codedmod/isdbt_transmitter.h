// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/isdbt_settings.h>

namespace gr::codedmod
{

/**
 * The multiplexer's slots to samples: encoder, framer and modulator in one block, which saves the
 * buffers between them.
 */
class CODEDMOD_API isdbt_transmitter : virtual public block
{
public:
    using sptr = std::shared_ptr<isdbt_transmitter>;

    /** `boost` cuts the peaks as deep as a MER of 35 dB allows, and rises to full scale. */
    static sptr make(const isdbt_settings &settings, bool alarm = false, bool boost = false);

    /** Sets TMCC's emergency alarm flag, from the next frame on. */
    virtual void set_alarm(bool alarm) = 0;
};

} // namespace gr::codedmod
