// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Differential coding along time on each carrier. The encoder multiplies each point by its
 * carrier's value in the symbol before; the decoder multiplies by the conjugate of that value. The
 * symbol before the first is all ones.
 */
class CODEDMOD_API differential_coder : virtual public block
{
public:
    using sptr = std::shared_ptr<differential_coder>;

    static sptr make(int carriers, bool decode = false);
};

} // namespace gr::codedmod
