// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/link_settings.h>

namespace gr::codedmod
{

/**
 * Cuts one or two streams into the payloads of link frames. The first byte of each has a
 * "link_frame" tag: a dictionary of the frame's service data.
 *
 * The message inputs "profile" and "second_profile" take a profile's name, and "user_bytes" takes a
 * PDU of up to 8 bytes. They apply from the next frame on.
 */
class CODEDMOD_API link_packer : virtual public block
{
public:
    using sptr = std::shared_ptr<link_packer>;

    static sptr make(const link_settings &settings);
};

} // namespace gr::codedmod
