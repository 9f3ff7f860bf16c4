// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Measures how well samples fill a converter; see <codedmod/level_meter.h>.
 *
 * Status, each the highest of any channel: level_dbfs and clipped_share, which are running means,
 * and loudest_dbfs and samples_clipped since the start.
 */
class CODEDMOD_API level_meter : public reporter
{
public:
    using sptr = std::shared_ptr<level_meter>;

    static sptr make(int channels = 1);
};

} // namespace gr::codedmod
