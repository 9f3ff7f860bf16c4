// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Finds bursts in samples at two a symbol, and writes the filtered samples of each payload. A
 * "burst" tag on the first holds the header and the channel. There is an input and an output for
 * each antenna.
 *
 * Status: lock, cn_db, frequency_offset_hz, inverted, bursts_found, headers_unreadable,
 * headers_unsupported, samples, bad_samples.
 */
class CODEDMOD_API burst_synchronizer : public reporter
{
public:
    using sptr = std::shared_ptr<burst_synchronizer>;

    /** `symbol_rate` only turns the carrier offset into hertz. */
    static sptr make(double symbol_rate = 5e5, int antennas = 1);
};

} // namespace gr::codedmod
