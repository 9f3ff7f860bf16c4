// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/diversity_code.h>
#include <gnuradio/codedmod/reporter.h>

#include <optional>

namespace gr::codedmod
{

/**
 * The burst synchroniser's samples, on an input for each receive antenna, to payloads. The message
 * outputs "points" and "channel" carry PDUs for plots.
 *
 * Status: mer_db, clock_offset_ppm, bursts_cut, bursts_unsupported.
 */
class CODEDMOD_API diversity_demodulator : public reporter
{
public:
    using sptr = std::shared_ptr<diversity_demodulator>;

    /** A header names a built-in code; `code` is needed only for the user's own. */
    static sptr make(int antennas = 1, const std::optional<diversity_code> &code = std::nullopt);
};

} // namespace gr::codedmod
