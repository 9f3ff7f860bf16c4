// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Delays each place of an OFDM symbol by its own number of symbols. With the complementary delays
 * it is the deinterleaver.
 */
class CODEDMOD_API time_interleaver : virtual public block
{
public:
    using sptr = std::shared_ptr<time_interleaver>;

    /** Items are shorts, stored packed at 1 to 16 `word_bits`; or floats (32), or complex (64). */
    static sptr make(const std::vector<int32_t> &delays, int word_bits = 16);

    /** The size of the stored words. */
    virtual size_t memory_bytes() const = 0;
};

} // namespace gr::codedmod
