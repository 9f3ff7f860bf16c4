// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Packed bytes to code bits, one in each byte, by the code of codedmod/convolutional.h. */
class CODEDMOD_API convolutional_encoder : virtual public block
{
public:
    using sptr = std::shared_ptr<convolutional_encoder>;

    /** `code_rate` is "1/2", "2/3", "3/4", "5/6" or "7/8". */
    static sptr make(const std::string &code_rate = "1/2");
};

} // namespace gr::codedmod
