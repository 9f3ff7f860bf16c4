// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/testing.h"

namespace qa
{

/** Drives a kernel's `_write`, `_finish` and `_read` with pieces of random lengths. */
template <typename Kernel, typename Write, typename Finish, typename Read>
samples stream_through(Kernel *kernel, Write write, Finish finish, Read read, const samples &in,
                       size_t longest_cut)
{
    std::mt19937 random(longest_cut);
    samples out, piece(longest_cut);
    for (size_t taken = 0;;) {
        const size_t offered = std::min(1 + random() % longest_cut, in.size() - taken);
        taken += write(kernel, in.data() + taken, offered);
        if (taken == in.size())
            finish(kernel);
        const size_t count = read(kernel, piece.data(), 1 + random() % longest_cut);
        out.insert(out.end(), piece.data(), piece.data() + count);
        if (taken == in.size() && !count)
            return out;
    }
}

} // namespace qa
