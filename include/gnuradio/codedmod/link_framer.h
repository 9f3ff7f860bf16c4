// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Interleaved points to the carriers of link frames, on an output for each antenna. At each
 * "link_frame" tag it writes the frame's five head symbols, and then 120 with pilots or
 * differential coding.
 */
class CODEDMOD_API link_framer : virtual public block
{
public:
    using sptr = std::shared_ptr<link_framer>;

    static sptr make(int antennas = 1);
};

} // namespace gr::codedmod
