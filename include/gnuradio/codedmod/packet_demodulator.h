// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * The burst synchroniser's samples to payloads: the adaptive equaliser around the path decoder. The
 * message outputs "points" and "channel" carry PDUs for plots.
 *
 * Status: mer_db, clock_offset_ppm, bursts_cut, bursts_unsupported.
 */
class CODEDMOD_API packet_demodulator : public reporter
{
public:
    using sptr = std::shared_ptr<packet_demodulator>;

    /** See cm_packet_demodulator_config. */
    static sptr make(int paths = 0, int refinement = 0, int depth = 0);
};

} // namespace gr::codedmod
