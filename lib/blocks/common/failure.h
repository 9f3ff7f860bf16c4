// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/basic_block.h>

namespace gr::codedmod
{

/** Keeps a block's failure for check_failures(), until it is cleared or the block is gone. */
class failure
{
public:
    failure() = default;
    failure(const failure &) = delete;
    failure &operator=(const failure &) = delete;
    ~failure() { clear(); }

    void record(const basic_block &block, const std::string &reason);
    void clear();
};

} // namespace gr::codedmod
