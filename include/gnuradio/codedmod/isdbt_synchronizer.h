// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt.h>
#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Finds an ISDB-T signal and its settings, and writes the carriers of its symbols. "isdbt_symbol"
 * tags tell the later stages what those are.
 *
 * Status: lock, mode, guard, partial, layers, alarm, inverted, frequency_offset_hz,
 * clock_offset_ppm, tmcc_good, tmcc_failed, tmcc_unsupported, interruptions, settings_changes,
 * samples, bad_samples.
 */
class CODEDMOD_API isdbt_synchronizer : public reporter
{
public:
    using sptr = std::shared_ptr<isdbt_synchronizer>;

    /**
     * The input must have the signal's own rate, or with `oneseg` an eighth of it. `sample_rate`
     * only turns the carrier offset into hertz; 0 stands for that of a 6 MHz channel.
     */
    static sptr make(bool oneseg = false, double sample_rate = 0);
};

} // namespace gr::codedmod
