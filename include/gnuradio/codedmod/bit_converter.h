// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** The pre-demapper's words to soft bits: signed bytes, positive for 1. */
class CODEDMOD_API bit_converter : virtual public block
{
public:
    using sptr = std::shared_ptr<bit_converter>;

    /** See cm_bit_converter_config. */
    static sptr make(int cell_bits, int word_bits = 16, bool three_bit = false);
};

} // namespace gr::codedmod
