// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/api.h>
#include <gnuradio/sync_block.h>

namespace gr::codedmod
{

/** Decides points of square QAM and writes the stepped ones, or the reverse. Both have power 1. */
class CODEDMOD_API stepped_converter : virtual public sync_block
{
public:
    using sptr = std::shared_ptr<stepped_converter>;

    static sptr make(int points = 256, bool to_square = false);
};

} // namespace gr::codedmod
