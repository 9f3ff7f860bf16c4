// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * The equaliser's cells and weights to soft bits: those of layer A, then B, then C, for each
 * symbol.
 *
 * Status: deinterleaver_bytes.
 */
class CODEDMOD_API isdbt_deinterleaver : public reporter
{
public:
    using sptr = std::shared_ptr<isdbt_deinterleaver>;

    /** See cm_isdbt_deinterleaver_config. */
    static sptr make(int word_bits = 16, bool frequency_first = false, bool three_bit = false);
};

} // namespace gr::codedmod
