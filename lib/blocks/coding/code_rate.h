// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

namespace gr::codedmod
{

/** A stretch of whole bytes and whole puncturing periods. */
struct punctured_stretch {
    /** A kernel must have accepted `code_rate`, which is then "p/(p+1)". */
    explicit punctured_stretch(const std::string &code_rate)
        : bytes(std::stoul(code_rate)), code_bits(8 * (bytes + 1))
    {
    }

    const size_t bytes, code_bits;
};

} // namespace gr::codedmod
