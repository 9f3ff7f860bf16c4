// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * The datagrams that come to a UDP port, as bytes with a "packet_len" tag on each one's first. It
 * listens on the given address alone, and joins the group if that is a multicast address.
 */
class CODEDMOD_API udp_reader : virtual public block
{
public:
    using sptr = std::shared_ptr<udp_reader>;

    /** Throws std::invalid_argument if it cannot listen there. */
    static sptr make(const std::string &host, int port);

    /** Ends the stream after the datagrams that have come. Any thread may call this and the rest.
     */
    virtual void finish() = 0;

    /** The bytes so far. */
    virtual uint64_t items() const = 0;

    /** Datagrams that were empty, or that the system dropped while the output was full. */
    virtual uint64_t dropped() const = 0;
};

/**
 * Sends bytes to a UDP port. A run with a "packet_len" tag is one datagram. Other bytes leave in
 * datagrams of up to 1,316, and transport packets wait a moment to fill theirs.
 */
class CODEDMOD_API udp_writer : virtual public block
{
public:
    using sptr = std::shared_ptr<udp_writer>;

    /** Throws std::invalid_argument if there is no way to that address. */
    static sptr make(const std::string &host, int port);

    /** The bytes so far. Any thread may call this and the rest. */
    virtual uint64_t items() const = 0;

    /** Datagrams that were too long for UDP, or that the system refused. */
    virtual uint64_t dropped() const = 0;

    /** Whether the stream has ended, even if other blocks still run. */
    virtual bool ended() const = 0;
};

} // namespace gr::codedmod
