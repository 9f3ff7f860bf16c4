// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

#include <optional>

namespace gr::codedmod
{

/** Runs of equalised points, with their echoes, to bytes; see codedmod/path_code.h. */
class CODEDMOD_API path_decoder : virtual public block
{
public:
    using sptr = std::shared_ptr<path_decoder>;

    /**
     * The constellation is by default "32cross" if `coded`, and otherwise "16qam".
     * Each run has the echoes of the run before it, unless the runs are `isolated` by silence.
     */
    static sptr make(int run_bytes = 100, const std::optional<std::string> &constellation = {},
                     bool coded = true, int termination_points = 3,
                     const std::vector<gr_complex> &taps = {}, int paths = 0, int refinement = 0,
                     int depth = 0, bool isolated = false);

    /** Up to 32 finite taps, which hold from the next run on. */
    virtual void set_taps(const std::vector<gr_complex> &taps) = 0;
    virtual std::vector<gr_complex> taps() const = 0;
    virtual int run_points() const = 0;
};

} // namespace gr::codedmod
