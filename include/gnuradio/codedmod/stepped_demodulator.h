// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * The burst synchroniser's samples to payloads, with the settings that each header gives. The
 * message output "side" carries the side channel's PDUs; "points" and "channel" are for plots.
 *
 * Status: points, square, words, words_failed, corrections, side_messages_good,
 * side_messages_failed, mer_db, clock_offset_ppm, bursts_cut, bursts_unsupported.
 */
class CODEDMOD_API stepped_demodulator : public reporter
{
public:
    using sptr = std::shared_ptr<stepped_demodulator>;

    static sptr make();
};

} // namespace gr::codedmod
