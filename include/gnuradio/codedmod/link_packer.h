// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/link_settings.h>
#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Cuts one or two streams into the payloads of link frames. The first byte of each has a
 * "link_frame" tag: a dictionary of the frame's service data.
 *
 * The message inputs "profile" and "second_profile" take a profile's name, and "user_bytes" takes a
 * PDU of up to 8 bytes. They apply from the next frame on. A stream of PDUs has the message input
 * "pdus" or "second_pdus" in place of its byte input.
 *
 * Status: bit_rate, excess_bit_rate, bytes_skipped and datagrams_dropped; those of the second
 * stream are under "second".
 */
class CODEDMOD_API link_packer : public reporter
{
public:
    using sptr = std::shared_ptr<link_packer>;

    static sptr make(const link_settings &settings);
};

} // namespace gr::codedmod
