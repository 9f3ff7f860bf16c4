// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Finds link frames in samples, and writes each as 125 symbols of 900 carriers with a "link_frame"
 * tag on the first. There is an input and an output for each antenna.
 *
 * Status: lock, inverted, frequency_offset_hz, frames_found, samples, bad_samples.
 */
class CODEDMOD_API link_synchronizer : public reporter
{
public:
    using sptr = std::shared_ptr<link_synchronizer>;

    /** `sample_rate` only turns the carrier offset into hertz. */
    static sptr make(double sample_rate = 8e6, int antennas = 1);
};

} // namespace gr::codedmod
