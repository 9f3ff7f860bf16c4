// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Writes bytes or samples to a file or a pipe, unbuffered. An error ends the flowgraph. */
class CODEDMOD_API file_writer : virtual public block
{
public:
    using sptr = std::shared_ptr<file_writer>;

    /**
     * @param descriptor  is duplicated, so the caller may close it
     * @param datatype    "bytes"; or for a complex input "cf32", "cs16", "cs8" or "sc16q11", under
     *                    any name that file_reader takes
     * @param truncate    empties the file just before the first write, so never if nothing comes
     * @param dispensable  after an error it drops its input, and the flowgraph goes on
     * @param live_rate   if not 0, the items in a second. It then keeps a pipe short, and does not
     *                    run ahead of the computer's clock, but follows a slower reader.
     */
    static sptr make(int descriptor, const std::string &datatype, bool truncate = false,
                     bool dispensable = false, double live_rate = 0);

    /** Any thread may call this and the rest. */
    virtual uint64_t items() const = 0;

    /** How many real or imaginary parts were beyond full scale. */
    virtual uint64_t clipped() const = 0;

    /** Whether the stream has ended, even if other blocks still run. */
    virtual bool ended() const = 0;

    /** The errno that ended the stream, or 0. */
    virtual int error() const = 0;
};

} // namespace gr::codedmod
