// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Corrects Reed-Solomon words and gives their data. An optional second input holds a byte for each
 * symbol, which erases it unless it is 0. The first byte of a damaged word gets the tag
 * "corrected", a long: the number of symbols changed, or -1 if the word is beyond repair and passes
 * as it came.
 */
class CODEDMOD_API rs_decoder : virtual public block
{
public:
    using sptr = std::shared_ptr<rs_decoder>;

    /** The arguments are those of cm_rs_config. */
    static sptr make(int length, int data_length, int symbol_bits = 8, int field_polynomial = 0,
                     int first_root = 0);
};

} // namespace gr::codedmod
