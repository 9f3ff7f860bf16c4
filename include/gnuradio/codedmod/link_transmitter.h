// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/link_settings.h>
#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * All the link's sending stages in one block, which saves the buffers between them. It has a byte
 * input for each stream and an output for each antenna, and the packer's message inputs and status.
 */
class CODEDMOD_API link_transmitter : public reporter
{
public:
    using sptr = std::shared_ptr<link_transmitter>;

    static sptr make(const link_settings &settings);
};

} // namespace gr::codedmod
