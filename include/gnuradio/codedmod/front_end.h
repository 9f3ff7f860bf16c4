// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Cancels steady tones and DC, blanks pulses and undoes I/Q imbalance, for any receiver; ours have
 * it inside. A clean signal passes unchanged, and tags stay on their samples.
 *
 * Status: image_db, tones_hz, tones_db, pulses_blanked, neighbour, bad_samples.
 */
class CODEDMOD_API front_end : public reporter
{
public:
    using sptr = std::shared_ptr<front_end>;

    /**
     * `sample_rate` only turns frequencies into hertz. With `bandwidth_hz`, 0.1 to 0.95 of that, it
     * also rejects neighbours outside so wide a band.
     */
    static sptr make(double sample_rate = 1e6, double bandwidth_hz = 0);
};

} // namespace gr::codedmod
