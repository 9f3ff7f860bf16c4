// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/api.h>
#include <gnuradio/digital/constellation.h>

namespace gr::codedmod
{

/** 64, 256 or 1024 points of mean power 1 for GNU Radio's own blocks. It decides without a search.
 */
CODEDMOD_API digital::constellation_sptr stepped_constellation(int points = 256,
                                                               bool square = false);

} // namespace gr::codedmod
