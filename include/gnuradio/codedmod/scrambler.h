// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Adds the sequence of x^15 + x^14 + 1 to bytes. The same block descrambles. */
class CODEDMOD_API scrambler : virtual public block
{
public:
    using sptr = std::shared_ptr<scrambler>;

    /** The sequence starts again after every `period_bytes`. */
    static sptr make(int period_bytes);
};

} // namespace gr::codedmod
