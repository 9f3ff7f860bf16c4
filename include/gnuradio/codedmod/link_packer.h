// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Cuts bytes into the payloads of link frames, and pads the last. The first byte of each has a
 * "link_frame" tag: a dictionary of the frame's service data.
 */
class CODEDMOD_API link_packer : virtual public block
{
public:
    using sptr = std::shared_ptr<link_packer>;

    /** `user_bytes`, at most 8, go out with every frame. */
    static sptr make(const std::string &profile = "classic", bool transport_stream = false,
                     const std::string &user_bytes = "");
};

} // namespace gr::codedmod
