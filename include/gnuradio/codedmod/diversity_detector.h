// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/diversity_code.h>

namespace gr::codedmod
{

/**
 * The code alone: the mapper's symbols to the most likely labels. Each receive antenna has two
 * inputs: the symbols, and their gains.
 */
class CODEDMOD_API diversity_detector : virtual public block
{
public:
    using sptr = std::shared_ptr<diversity_detector>;

    static sptr make(const diversity_code &code, int rx_antennas = 1);
};

} // namespace gr::codedmod
