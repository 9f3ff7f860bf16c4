// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * All the link's receiving stages in one block, which saves the buffers between them. It has an
 * input for each antenna, the unpacker's outputs, and the status and messages of all stages.
 */
class CODEDMOD_API link_receiver : public reporter
{
public:
    using sptr = std::shared_ptr<link_receiver>;

    /** `sample_rate` only turns the carrier offset into hertz. `profile` makes one of the sender's
     * own known, as "CONSTELLATION: LEVELS". */
    static sptr make(double sample_rate = 8e6, int antennas = 1, const std::string &profile = "");
};

} // namespace gr::codedmod
