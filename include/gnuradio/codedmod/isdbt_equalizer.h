// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * The synchroniser's carriers to data cells, and on the second output their signal-to-noise ratios.
 * The message outputs "points" and "channel" carry PDUs for plots.
 *
 * Status: mer_db, for layers A, B and C.
 */
class CODEDMOD_API isdbt_equalizer : public reporter
{
public:
    using sptr = std::shared_ptr<isdbt_equalizer>;

    static sptr make();
};

} // namespace gr::codedmod
