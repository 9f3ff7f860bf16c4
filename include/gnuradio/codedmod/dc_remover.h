// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/api.h>
#include <gnuradio/sync_block.h>

namespace gr::codedmod
{

/** Removes a radio's DC, with no delay. It belongs before a shift in frequency. */
class CODEDMOD_API dc_remover : virtual public sync_block
{
public:
    using sptr = std::shared_ptr<dc_remover>;

    static sptr make();
};

} // namespace gr::codedmod
