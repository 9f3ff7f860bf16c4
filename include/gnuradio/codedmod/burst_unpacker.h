// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

namespace gr::codedmod
{

/**
 * Checks a demodulator's payloads, and joins the good ones into the stream that was sent. Each is
 * also published on "pdus", with sequence, cn_db, mer_db, frequency_offset_hz and corrections. In
 * the stream, one that was sent as a PDU has a "packet_len" tag.
 *
 * Status: packets_good, packets_corrected, packets_failed, transport_stream, and the stream's
 * totals.
 */
class CODEDMOD_API burst_unpacker : public reporter
{
public:
    using sptr = std::shared_ptr<burst_unpacker>;

    static sptr make();
};

} // namespace gr::codedmod
