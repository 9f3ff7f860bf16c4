// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Soft bits (signed bytes, positive for 1) to packed bytes; see codedmod/convolutional.h. */
class CODEDMOD_API viterbi_decoder : virtual public block
{
public:
    using sptr = std::shared_ptr<viterbi_decoder>;

    /** `code_rate` is "1/2", "2/3", "3/4", "5/6" or "7/8". */
    static sptr make(const std::string &code_rate = "1/2");
};

} // namespace gr::codedmod
