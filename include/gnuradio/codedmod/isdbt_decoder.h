// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * The deinterleaver's soft bits to a transport stream of 188-byte packets; see cm_isdbt_decoder.
 *
 * Status, each for layers A, B and C: packets_good, packets_corrected, packets_failed,
 * packets_null, idle, ber_before_viterbi, ber_after_viterbi, raw_error_rate. It warns of a layer
 * that is idle.
 */
class CODEDMOD_API isdbt_decoder : public reporter
{
public:
    using sptr = std::shared_ptr<isdbt_decoder>;

    /** `layer` is "A", "B", "C" or "all". */
    static sptr make(const std::string &layer = "all");
};

} // namespace gr::codedmod
