// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * The stepped mapper's points, from the first one on, to bytes. The optional second output has the
 * side channel's.
 *
 * Status: words, words_failed, corrections.
 */
class CODEDMOD_API stepped_decoder : public reporter
{
public:
    using sptr = std::shared_ptr<stepped_decoder>;

    /** See cm_stepped_config and cm_stepped_side_named(). */
    static sptr make(int points = 256, int strength = 2, int length = 255, int modulus = 0,
                     const std::string &side = "alternating", bool square = false);
};

} // namespace gr::codedmod
