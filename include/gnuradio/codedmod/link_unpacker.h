// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Checks the payloads of link frames, and joins them into the stream that was sent. It reads the
 * deframer's "link_frame" tags and the decoder's "verdict" tags. Lost bytes of a file come out as
 * zeros, and lost transport packets with the transport error bit.
 *
 * Status: profile, transport_stream, user_bytes, frames_good, frames_damaged, blocks_good,
 * blocks_corrected, blocks_failed, and the stream's totals.
 */
class CODEDMOD_API link_unpacker : public reporter
{
public:
    using sptr = std::shared_ptr<link_unpacker>;

    static sptr make();
};

} // namespace gr::codedmod
