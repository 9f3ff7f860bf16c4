// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/api.h>
#include <gnuradio/top_block.h>

namespace gr::codedmod
{

/**
 * Throws std::runtime_error, with the block's name and its reason, if one of our blocks has failed
 * in the flowgraph's current or last run.
 *
 * GNU Radio cannot carry an exception from a block to the caller of run(). So a block that cannot
 * go on logs why and ends its output, and the caller asks here.
 */
CODEDMOD_API void check_failures(top_block &flowgraph);

} // namespace gr::codedmod
