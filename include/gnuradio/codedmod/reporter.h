// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * A stage of a receiver that reports how it is doing.
 *
 * Its "status" output publishes a dictionary up to ten times a second, and once more at the end.
 * What arrives on its "status" input is added to that dictionary, so a chain of stages gives one
 * message for the whole receiver.
 */
class CODEDMOD_API reporter : virtual public block
{
public:
    /** This stage's own figures, as a dictionary. Any thread may ask. */
    virtual pmt::pmt_t status() = 0;
};

} // namespace gr::codedmod
