// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/basic_block.h>

#include <chrono>

namespace gr::codedmod
{

/** Lets through one event in each interval; by default ten a second, which is enough for the eye.
 */
class pacer
{
public:
    pacer() = default;
    explicit pacer(std::chrono::milliseconds interval) : interval_(interval) {}

    bool due()
    {
        const auto now = std::chrono::steady_clock::now();
        if (now < next_)
            return false;
        next_ = now + interval_;
        return true;
    }

private:
    std::chrono::milliseconds interval_{100};
    std::chrono::steady_clock::time_point next_;
};

/** A receiver's message outputs "points" and "channel": PDUs as the Qt sinks draw them. */
class plots
{
public:
    explicit plots(basic_block &owner) : owner_(owner)
    {
        owner.message_port_register_out(pmt::mp("points"));
        owner.message_port_register_out(pmt::mp("channel"));
    }

    /** Whether it is time for a plot, and the count of `frames` has changed since the last. */
    bool due(uint64_t frames)
    {
        if (frames == frames_ || !pacer_.due())
            return false;
        frames_ = frames;
        return true;
    }

    void publish(const gr_complex *points, size_t point_count, const gr_complex *channel,
                 size_t channel_count)
    {
        send("points", points, point_count);
        send("channel", channel, channel_count);
    }

private:
    void send(const char *port, const gr_complex *values, size_t count)
    {
        owner_.message_port_pub(pmt::mp(port),
                                pmt::cons(pmt::make_dict(), pmt::init_c32vector(count, values)));
    }

    basic_block &owner_;
    uint64_t frames_ = 0;
    pacer pacer_;
};

} // namespace gr::codedmod
