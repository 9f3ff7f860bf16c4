// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * The carriers of link frames, on an input for each antenna, to payload points and their weights.
 * The service data goes into a "link_frame" tag on the first. A frame whose service data is
 * unreadable is left out. The message outputs "points" and "channel" carry PDUs for plots.
 *
 * Status: cn_db, clock_offset_ppm, doppler_hz, frames_unreadable, frames_unsupported,
 * frames_other_code.
 */
class CODEDMOD_API link_deframer : public reporter
{
public:
    using sptr = std::shared_ptr<link_deframer>;

    /** `sample_rate` only turns the Doppler shift into hertz. `profile` makes one of the sender's
     * own known, as "CONSTELLATION: LEVELS". */
    static sptr make(int antennas = 1, double sample_rate = 8e6, const std::string &profile = "");
};

} // namespace gr::codedmod
