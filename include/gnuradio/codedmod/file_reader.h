// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Reads bytes or samples from a file or a pipe. It ends with its input, or on an error. */
class CODEDMOD_API file_reader : virtual public block
{
public:
    using sptr = std::shared_ptr<file_reader>;
    using extent = std::pair<uint64_t, uint64_t>; /**< an offset and a length, in bytes */

    /**
     * @param descriptor  is duplicated, so the caller may close it
     * @param datatype    "bytes"; or for complex outputs "cf32", "cs16", "cs8", "cu8", their other
     *                    extensions such as "sc16", or any SigMF datatype such as "ci16_be"
     * @param channels    are interleaved in the file, and have one output each
     * @param extents     the parts of the file to read; without any, all that is left
     * @param head        comes first: bytes that the caller has already taken from a pipe
     * @param repeat      reads the extents again and again
     */
    static sptr make(int descriptor, const std::string &datatype, int channels = 1,
                     const std::vector<extent> &extents = {}, const std::string &head = "",
                     bool repeat = false);

    /** Ends the stream as if the input had ended. Any thread may call this and the rest. */
    virtual void finish() = 0;

    virtual uint64_t items() const = 0;

    /** The bytes after the last whole sample, once the input has ended. */
    virtual size_t stray_bytes() const = 0;

    /** The errno that ended the stream, or 0. */
    virtual int error() const = 0;
};

} // namespace gr::codedmod
