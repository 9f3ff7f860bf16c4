// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Appends Reed-Solomon checks to each `data_length` bytes. A byte holds one symbol. */
class CODEDMOD_API rs_encoder : virtual public block
{
public:
    using sptr = std::shared_ptr<rs_encoder>;

    /** The arguments are those of cm_rs_config. */
    static sptr make(int length, int data_length, int symbol_bits = 8, int field_polynomial = 0,
                     int first_root = 0);
};

} // namespace gr::codedmod
