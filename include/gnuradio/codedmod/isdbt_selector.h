// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Lists the services of a transport stream of 188-byte packets, and gives one of them alone, or all
 * with a PAT where there is none; see cm_isdbt_selector. It warns of a scrambled service.
 *
 * Status: network, services, pats_made. Names are s8vectors of UTF-8.
 */
class CODEDMOD_API isdbt_selector : public reporter
{
public:
    using sptr = std::shared_ptr<isdbt_selector>;

    /** `program` is a service's number, or 0 for all. */
    static sptr make(int program = 0, bool raw = false, bool oneseg = false);
};

} // namespace gr::codedmod
