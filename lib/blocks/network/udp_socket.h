// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/multicast.hpp>
#include <boost/asio/ip/udp.hpp>
#include <codedmod/kernel.hpp>

namespace gr::codedmod
{

/** A socket that its block's own thread drives. */
class udp_socket
{
public:
    using udp = boost::asio::ip::udp;

    /** Calls attach(socket, address). Any failure becomes "cannot `action` HOST:PORT: why". */
    template <typename Attach>
    udp_socket(const char *action, const std::string &host, int port, Attach attach)
    {
        if (host.empty() || port < 1 || port > UINT16_MAX)
            throw cm::parameter_error("port",
                                      "a UDP address needs a host, and a port of 1 to 65535");
        try {
            const udp::endpoint address = resolve(host, port);
            socket_.open(address.protocol());
            attach(socket_, address);
        } catch (const boost::system::system_error &error) {
            throw cm::parameter_error("host", std::string("cannot ") + action + " " + host + ":" +
                                                  std::to_string(port) + ": " +
                                                  error.code().message());
        }
    }

    udp::socket *operator->() { return &socket_; }

private:
    /** IPv4 is preferred, because for "localhost" that is where most programs listen. */
    udp::endpoint resolve(const std::string &host, int port)
    {
        const auto found = udp::resolver(context_).resolve(host, std::to_string(port),
                                                           udp::resolver::numeric_service);
        for (const auto &entry : found)
            if (entry.endpoint().address().is_v4())
                return entry.endpoint();
        return found.begin()->endpoint();
    }

    boost::asio::io_context context_;
    udp::socket socket_{context_};
};

} // namespace gr::codedmod
