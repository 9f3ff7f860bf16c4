// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/diversity_code.h>

namespace gr::codedmod
{

/** The code alone: labels, one in each byte, to the symbols of their words, end to end. */
class CODEDMOD_API diversity_mapper : virtual public block
{
public:
    using sptr = std::shared_ptr<diversity_mapper>;

    static sptr make(const diversity_code &code);
};

} // namespace gr::codedmod
