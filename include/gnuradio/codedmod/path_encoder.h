// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

#include <optional>

namespace gr::codedmod
{

/** Each `run_bytes` bytes to one terminated run of points; see codedmod/path_code.h. */
class CODEDMOD_API path_encoder : virtual public block
{
public:
    using sptr = std::shared_ptr<path_encoder>;

    /** The constellation is by default "32cross" if `coded`, and otherwise "16qam". */
    static sptr make(int run_bytes = 100, const std::optional<std::string> &constellation = {},
                     bool coded = true, int termination_points = 3);

    virtual int run_points() const = 0;
};

} // namespace gr::codedmod
