// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Bytes to Lee-coded words of points, with no framing. The last word is shortened. The optional
 * second input has the side channel's bytes: the data waits for them, and once they end, zeros go.
 */
class CODEDMOD_API stepped_mapper : virtual public block
{
public:
    using sptr = std::shared_ptr<stepped_mapper>;

    /** See cm_stepped_config and cm_stepped_side_named(). */
    static sptr make(int points = 256, int strength = 2, int length = 255, int modulus = 0,
                     const std::string &side = "alternating", bool square = false);
};

} // namespace gr::codedmod
