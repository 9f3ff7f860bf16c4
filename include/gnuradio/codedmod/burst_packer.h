// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/reporter.h>

#include <optional>

namespace gr::codedmod
{

/**
 * Cuts a file or a stream into numbered packets that say where they belong. Each comes out with its
 * CRC, scrambled, and with a "burst" tag on its first byte.
 *
 * Status: bit_rate, excess_bit_rate, bytes_skipped, datagrams_dropped.
 */
class CODEDMOD_API burst_packer : public reporter
{
public:
    using sptr = std::shared_ptr<burst_packer>;

    /**
     * @param packet_bytes  1 to 65535
     * @param live          sends a short packet when the input pauses, and a transport stream at
     * the pace of its PCRs, by the computer's clock
     * @param bit_rate      what the bursts carry, to warn of a faster transport stream; 0 if
     * unknown
     * @param stream_seed   keeps files that begin alike apart; by default it is drawn at random
     */
    static sptr make(int packet_bytes = 1000, bool transport_stream = false, bool live = false,
                     double bit_rate = 0, std::optional<uint32_t> stream_seed = {});

    /** For when the code has changed. Any thread may call it. */
    virtual void set_bit_rate(double bit_rate) = 0;
};

/** The same for the PDUs on its "pdus" input. It drops and counts what it cannot send. */
class CODEDMOD_API burst_pdu_packer : public reporter
{
public:
    using sptr = std::shared_ptr<burst_pdu_packer>;

    /** 64 MiB of PDUs may wait, or with `live` 256 KiB. */
    static sptr make(bool live = false, int max_packet_bytes = 65535);
};

} // namespace gr::codedmod
