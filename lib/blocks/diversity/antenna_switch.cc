// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/antenna_switch.h>

#include <codedmod/burst.h>

#include "common/stage.h"

namespace gr::codedmod
{

class antenna_switch_impl : public stage<antenna_switch, gr_complex, gr_complex>
{
public:
    antenna_switch_impl(int antennas, size_t dead_samples)
        : block("antenna_switch", stream_of<gr_complex>(), stream_of<gr_complex>(antennas)),
          dead_samples_(dead_samples)
    {
    }

private:
    size_t needed() const override { return 1; }

    void process(input &in, output &out, bool) override
    {
        const uint64_t end = in.offset + std::min(in.left, out.left);
        std::vector<tag_t> tags;
        get_tags_in_range(tags, 0, in.offset, end, pmt::mp("antenna"));
        std::stable_sort(tags.begin(), tags.end(), tag_t::offset_compare);
        for (const tag_t &tag : tags) {
            pass(in, out, tag.offset - in.offset);
            if (!pmt::is_integer(tag.value) || size_t(pmt::to_long(tag.value)) >= out.starts.size())
                throw std::invalid_argument("an antenna tag must be a number below antennas");
            antenna_ = size_t(pmt::to_long(tag.value));
            dead_left_ = dead_samples_;
        }
        pass(in, out, end - in.offset);
    }

    void pass(input &in, output &out, size_t count)
    {
        const size_t dead = std::min(dead_left_, count);
        for (size_t port = 0; port < out.starts.size(); port++)
            std::fill_n(out.port(port), count, 0);
        std::copy_n(in.next + dead, count - dead, out.port(antenna_) + dead);
        dead_left_ -= dead;
        in.advance(count);
        out.advance(count);
    }

    void reset() override { antenna_ = dead_left_ = 0; }

    const size_t dead_samples_;
    size_t antenna_ = 0, dead_left_ = 0;
};

antenna_switch::sptr antenna_switch::make(int antennas, int dead_samples)
{
    if (antennas < 2 || antennas > CM_BURST_MAX_ANTENNAS)
        throw cm::parameter_error("antennas", "antennas must be 2 to 4");
    if (dead_samples < 0)
        throw cm::parameter_error("dead_samples", "dead_samples must not be negative");
    return gnuradio::make_block_sptr<antenna_switch_impl>(antennas, size_t(dead_samples));
}

} // namespace gr::codedmod
