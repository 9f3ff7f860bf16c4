// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Counts the errors in a received test pattern; see <codedmod/pattern.h>.
 *
 * Status: pattern_lock, pattern_bits, bit_errors, bit_error_rate, pattern_blocks, block_errors,
 * block_error_rate, pattern_restarts. The rates are NaN until the pattern has been found.
 */
class CODEDMOD_API pattern_sink : public reporter
{
public:
    using sptr = std::shared_ptr<pattern_sink>;

    static sptr make(bool transport_stream = false);

    /** Whether the stream has ended, even if other blocks still run. Any thread may ask. */
    virtual bool ended() const = 0;
};

} // namespace gr::codedmod
