// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * The deframer's points and weights to payloads: both deinterleavers, the multilevel decoder and
 * the descrambler, as each "link_frame" tag says. A block that is not clean gets a "verdict" tag.
 */
class CODEDMOD_API link_decoder : virtual public block
{
public:
    using sptr = std::shared_ptr<link_decoder>;

    static sptr make();
};

} // namespace gr::codedmod
