// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Keeps a live transport stream going: when the input has run dry and all output has been taken, it
 * adds null packets. Something after it, such as a radio, must set the pace.
 *
 * Status: packets_padded.
 */
class CODEDMOD_API null_padder : public reporter
{
public:
    using sptr = std::shared_ptr<null_padder>;

    /** It adds `run_packets`, 1 to 8192, at a time. */
    static sptr make(int run_packets = 128);
};

} // namespace gr::codedmod
