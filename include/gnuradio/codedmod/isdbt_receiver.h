// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * All of ISDB-T's receiving stages in one block, which saves the buffers between them. It takes the
 * synchroniser's input, gives the decoder's output, and has the status and plots of all stages.
 */
class CODEDMOD_API isdbt_receiver : public reporter
{
public:
    using sptr = std::shared_ptr<isdbt_receiver>;

    /** The arguments are those of the synchroniser, the decoder and the deinterleaver. */
    static sptr make(bool oneseg = false, double sample_rate = 0, const std::string &layer = "all",
                     int word_bits = 16, bool frequency_first = false, bool three_bit = false);
};

} // namespace gr::codedmod
