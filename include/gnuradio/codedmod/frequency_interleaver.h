// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Reorders the items of each OFDM symbol: item i goes to place permutation[i], or back. */
class CODEDMOD_API frequency_interleaver : virtual public block
{
public:
    using sptr = std::shared_ptr<frequency_interleaver>;

    /** `item_bytes` is 1, 2, 4 or 8. */
    static sptr make(const std::vector<int32_t> &permutation, bool deinterleave = false,
                     int item_bytes = sizeof(gr_complex));
};

} // namespace gr::codedmod
