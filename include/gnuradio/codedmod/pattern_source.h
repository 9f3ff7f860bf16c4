// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** The test pattern of <codedmod/pattern.h>, without end. */
class CODEDMOD_API pattern_source : virtual public block
{
public:
    using sptr = std::shared_ptr<pattern_source>;

    /** `block_bytes` is the size of a packet or a link block. A transport stream has its own. */
    static sptr make(int block_bytes = 1000, bool transport_stream = false);

    /** Ends the stream. Any thread may call this and items(). */
    virtual void finish() = 0;

    virtual uint64_t items() const = 0;
};

} // namespace gr::codedmod
