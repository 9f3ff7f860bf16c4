// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/udp.h>

#include <codedmod/stream.h>

#include "common/stream.h"
#include "network/udp_socket.h"

#include <atomic>
#include <optional>

namespace gr::codedmod
{

class udp_writer_impl : public restartable<udp_writer>
{
public:
    udp_writer_impl(const std::string &host, int port)
        : block("udp_writer", stream_of<uint8_t>(), stream_of<uint8_t>(0)),
          // A connected socket is bound to the one address that leads there.
          socket_("send to", host, port, [](auto &socket, const auto &to) { socket.connect(to); })
    {
    }

    uint64_t items() const override { return items_; }
    uint64_t dropped() const override { return dropped_; }
    bool ended() const override { return has_stopped(); }

private:
    using clock = std::chrono::steady_clock;

    static constexpr size_t usual_bytes = 7 * CM_TRANSPORT_PACKET_BYTES; // what fits Ethernet
    static constexpr size_t longest_bytes = CM_STREAM_MAX_DATAGRAM_BYTES;
    static constexpr uint8_t sync_byte = 0x47;

    /** Longer than the pause between the frames of any system, of which ISDB-T's is 0.26 s. */
    static constexpr auto patience = std::chrono::milliseconds(300);

    /**
     * A frame's data comes all at once, and would overflow the 200 kB that a listener usually has.
     * A pause after each burst of this size still leaves over 100 Mbit/s.
     */
    static constexpr size_t most_burst_bytes = 1 << 15;
    static constexpr size_t system_overhead_bytes = 768; // that a datagram takes of that buffer

    void forecast(int, gr_vector_int &required) override
    {
        nap_if_idle();
        required[0] = 1;
    }

    int general_work(int, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &) override
    {
        const auto *bytes = static_cast<const uint8_t *>(inputs[0]);
        const size_t count = available[0];
        const bool ended = input_ended(*this, available[0]);
        std::vector<tag_t> tags;
        get_tags_in_window(tags, 0, 0, count, length_key_);
        std::sort(tags.begin(), tags.end(), tag_t::offset_compare);

        size_t done = 0;
        for (const tag_t &tag : tags) {
            const size_t start = tag.offset - nitems_read(0);
            const long length = pmt::is_integer(tag.value) ? pmt::to_long(tag.value) : 0;
            if (start < done || length < 1 || size_t(length) > longest_bytes)
                continue;
            done += send_stream(bytes + done, start - done, true);
            if (start + length > count) // it goes whole or not at all
                return take(ended ? count : done);
            send(bytes + start, length);
            done += length;
        }
        done += send_stream(bytes + done, count - done, ended);
        return take(done);
    }

    int take(size_t count)
    {
        if (!count)
            mark_idle();
        consume_each(int(count));
        return int(count);
    }

    /** Returns how many bytes it has sent. */
    size_t send_stream(const uint8_t *bytes, size_t count, bool must_all_go)
    {
        size_t done = 0;
        for (; count - done >= usual_bytes; done += usual_bytes)
            send(bytes + done, usual_bytes);
        if (done == count)
            return done;
        const bool are_packets =
            count - done >= CM_TRANSPORT_PACKET_BYTES && bytes[done] == sync_byte;
        if (!waiting_since_)
            waiting_since_ = clock::now();
        if (are_packets && !must_all_go && clock::now() - *waiting_since_ < patience)
            return done;
        send(bytes + done, count - done);
        return count;
    }

    void send(const uint8_t *bytes, size_t count)
    {
        boost::system::error_code error;
        socket_->send(boost::asio::buffer(bytes, count), 0, error);
        if (error == boost::asio::error::connection_refused) // that was the datagram before
            socket_->send(boost::asio::buffer(bytes, count), 0, error);
        if (error)
            dropped_++;
        else
            items_ += count;
        waiting_since_.reset();
        if ((burst_bytes_ += count + system_overhead_bytes) >= most_burst_bytes) {
            nap(); // only while input is being used up, so it holds up no block for long
            burst_bytes_ = 0;
        }
    }

    void reset() override { items_ = dropped_ = 0; }

    const pmt::pmt_t length_key_ = pmt::mp("packet_len");
    udp_socket socket_;
    std::optional<clock::time_point> waiting_since_;
    size_t burst_bytes_ = 0;
    std::atomic<uint64_t> items_ = 0, dropped_ = 0;
};

udp_writer::sptr udp_writer::make(const std::string &host, int port)
{
    return gnuradio::make_block_sptr<udp_writer_impl>(host, port);
}

} // namespace gr::codedmod
