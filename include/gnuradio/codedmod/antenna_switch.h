// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * A simulated RF switch. Its input goes to the output that the last "antenna" tag has named, and
 * the others get zeros. For `dead_samples` after each tag, all get zeros.
 */
class CODEDMOD_API antenna_switch : virtual public block
{
public:
    using sptr = std::shared_ptr<antenna_switch>;

    static sptr make(int antennas = 2, int dead_samples = 0);
};

} // namespace gr::codedmod
