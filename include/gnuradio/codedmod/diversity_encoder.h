// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/diversity_code.h>
#include <gnuradio/codedmod/payload_encoder.h>

namespace gr::codedmod
{

/** The burst packer's payloads to words and pilots, on an output for each antenna, for the burst
 * modulator. */
class CODEDMOD_API diversity_encoder : public payload_encoder
{
public:
    using sptr = std::shared_ptr<diversity_encoder>;

    /**
     * Each antenna sends `buffer_symbols`, 1 to 255, in its turn; with 1 they alternate. With
     * `guard_symbols`, 1 to 15, between the turns there is only one output, for an RF switch.
     */
    static sptr make(const diversity_code &code, int buffer_symbols = 1, int guard_symbols = 0);

    /** Applies from the next burst on. Any thread may call it; a refused code changes nothing. It
     * must be for as many antennas. */
    virtual void set_code(const diversity_code &code) = 0;
};

} // namespace gr::codedmod
