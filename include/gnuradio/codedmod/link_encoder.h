// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Payloads to points: scrambler, multilevel encoder and both interleavers, as each "link_frame"
 * tag says. */
class CODEDMOD_API link_encoder : virtual public block
{
public:
    using sptr = std::shared_ptr<link_encoder>;

    static sptr make();
};

} // namespace gr::codedmod
