// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Interleaved points to the carriers of link frames. At each "link_frame" tag it writes the frame's
 * five head symbols, and then codes 120 symbols of 900 points differentially.
 */
class CODEDMOD_API link_framer : virtual public block
{
public:
    using sptr = std::shared_ptr<link_framer>;

    static sptr make();
};

} // namespace gr::codedmod
