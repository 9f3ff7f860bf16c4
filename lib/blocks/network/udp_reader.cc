// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/udp.h>

#include "common/stream.h"
#include "network/udp_socket.h"

#include <poll.h>
#ifdef __linux__
#include <linux/sock_diag.h>
#endif

#include <atomic>

namespace gr::codedmod
{

class udp_reader_impl : public restartable<udp_reader>
{
public:
    udp_reader_impl(const std::string &host, int port)
        : block("udp_reader", stream_of<uint8_t>(0), stream_of<uint8_t>()),
          socket_("listen on", host, port, listen), descriptor_(socket_->native_handle())
    {
        set_output_multiple(longest_datagram);
        enlarge_outputs(*this, queue_bytes);
    }

    void finish() override { finished_ = true; }
    uint64_t items() const override { return items_; }
    uint64_t dropped() const override { return empty_ + overflows(); }

private:
    using udp = udp_socket::udp;

    static constexpr int longest_datagram = 1 << 16;
    static constexpr int queue_bytes = 1 << 20; // in the system, which may grant less, and here

    static void listen(udp::socket &socket, const udp::endpoint &address)
    {
        const bool is_group = address.address().is_multicast();
        socket.set_option(udp::socket::reuse_address(is_group));
        socket.set_option(udp::socket::receive_buffer_size(queue_bytes));
        socket.bind(address);
        if (is_group)
            socket.set_option(boost::asio::ip::multicast::join_group(address.address()));
        socket.non_blocking(true);
    }

    uint64_t overflows() const
    {
#ifdef __linux__
        uint32_t figures[SK_MEMINFO_VARS] = {};
        socklen_t size = sizeof figures;
        if (getsockopt(descriptor_, SOL_SOCKET, SO_MEMINFO, figures, &size) == 0)
            return figures[SK_MEMINFO_DROPS];
#endif
        return 0;
    }

    int general_work(int room, gr_vector_int &, gr_vector_const_void_star &,
                     gr_vector_void_star &outputs) override
    {
        while (!ended_) {
            ended_ = finished_; // with one more look, for what has come already
            if (!ended_)
                wait_for(descriptor_, POLLIN);
            if (const size_t count = receive(static_cast<uint8_t *>(outputs[0]), room))
                return int(count);
        }
        return WORK_DONE;
    }

    size_t receive(uint8_t *bytes, size_t room)
    {
        size_t done = 0;
        while (room - done >= longest_datagram) {
            boost::system::error_code error;
            const size_t count =
                socket_->receive(boost::asio::buffer(bytes + done, longest_datagram), 0, error);
            if (error)
                break;
            if (count)
                add_item_tag(0, nitems_written(0) + done, length_key_, pmt::from_long(long(count)));
            else
                empty_++;
            done += count;
        }
        items_ += done;
        return done;
    }

    void reset() override
    {
        finished_ = ended_ = false;
        items_ = 0;
    }

    const pmt::pmt_t length_key_ = pmt::mp("packet_len");
    udp_socket socket_;
    const int descriptor_;
    bool ended_ = false;
    std::atomic<bool> finished_ = false;
    std::atomic<uint64_t> items_ = 0, empty_ = 0;
};

udp_reader::sptr udp_reader::make(const std::string &host, int port)
{
    return gnuradio::make_block_sptr<udp_reader_impl>(host, port);
}

} // namespace gr::codedmod
