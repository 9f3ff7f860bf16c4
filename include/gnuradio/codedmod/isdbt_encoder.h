// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/isdbt_settings.h>

namespace gr::codedmod
{

/** The slots of multiplex frames to frequency-interleaved cells; see cm_isdbt_encoder. */
class CODEDMOD_API isdbt_encoder : virtual public block
{
public:
    using sptr = std::shared_ptr<isdbt_encoder>;

    static sptr make(const isdbt_settings &settings);
};

} // namespace gr::codedmod
