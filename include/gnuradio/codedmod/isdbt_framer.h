// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/isdbt_settings.h>

namespace gr::codedmod
{

/** Cells to carriers, with pilots, TMCC and empty AC. The first cell starts a frame. */
class CODEDMOD_API isdbt_framer : virtual public block
{
public:
    using sptr = std::shared_ptr<isdbt_framer>;

    static sptr make(const isdbt_settings &settings, bool alarm = false);

    /** Sets TMCC's emergency alarm flag, from the next frame on. */
    virtual void set_alarm(bool alarm) = 0;
};

} // namespace gr::codedmod
