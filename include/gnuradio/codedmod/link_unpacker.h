// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Checks the payloads of link frames, and joins them into the streams that were sent; the second
 * output is optional. It reads "link_frame" and "verdict" tags. The message output "user_bytes" has
 * a PDU whenever those change. Datagrams get a "packet_len" tag, and come out on "pdus" or
 * "second_pdus" too.
 *
 * Status: the layout, user_bytes, and the first stream's totals; those of the second are under
 * "second".
 */
class CODEDMOD_API link_unpacker : public reporter
{
public:
    using sptr = std::shared_ptr<link_unpacker>;

    static sptr make();
};

} // namespace gr::codedmod
