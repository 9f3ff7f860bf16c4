// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Equalised cells to words of 6 to 16 bits, as shorts; codedmod/predemapper.h describes them.
 * The optional second input is each cell's signal-to-noise ratio.
 */
class CODEDMOD_API predemapper : virtual public block
{
public:
    using sptr = std::shared_ptr<predemapper>;

    /** `cell_bits` holds 2, 4 or 6 for each place of a symbol, or one entry if all are alike. */
    static sptr make(const std::vector<int> &cell_bits, int word_bits = 16);
};

} // namespace gr::codedmod
