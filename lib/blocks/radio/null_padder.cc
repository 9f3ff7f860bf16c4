// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/null_padder.h>

#include <codedmod/stream.h>

#include "common/reporting_stage.h"

namespace gr::codedmod
{

class null_padder_impl : public reporting_stage<null_padder, uint8_t, uint8_t>
{
public:
    explicit null_padder_impl(int run_packets)
        : block("null_padder", stream_of<uint8_t>(), stream_of<uint8_t>()), reporting(packet),
          run_packets_(run_packets)
    {
        enlarge_outputs(*this, std::max<long>(sample_buffer_items, 3 * packet * run_packets_));
    }

private:
    using clock = std::chrono::steady_clock;
    static constexpr size_t packet = CM_TRANSPORT_PACKET_BYTES;
    static constexpr auto patience =
        std::chrono::milliseconds(20); // less than a radio's buffer holds
    static constexpr clock::time_point never = clock::time_point::max() - 2 * patience;

    size_t needed() const override { return 0; }

    void process(input &in, output &out, bool ended) override
    {
        if (!owed_ && in.left < packet && !ended && is_starving())
            owed_ = run_packets_;
        for (; owed_ && out.left >= packet; owed_--, padded_++)
            cm_null_packet(out.advance(packet));
        const size_t count =
            std::min(ended ? in.left : in.left - in.left % packet, out.left - out.left % packet);
        std::copy_n(in.advance(count), count, out.advance(count));
        if (count)
            last_fed_ = clock::now();
    }

    bool is_starving()
    {
        mark_idle();
        return output_is_empty(*this) && clock::now() > last_fed_ + patience;
    }

    void describe(dictionary &figures) const override { figures.set("packets_padded", padded_); }

    void reset() override
    {
        owed_ = padded_ = 0;
        last_fed_ = never;
    }

    const size_t run_packets_;
    size_t owed_ = 0;
    uint64_t padded_ = 0;
    clock::time_point last_fed_ = never; // nothing is added before the stream starts
};

null_padder::sptr null_padder::make(int run_packets)
{
    if (run_packets < 1 || run_packets > 8192)
        throw cm::parameter_error("run_packets", "run_packets must be 1 to 8192");
    return gnuradio::make_block_sptr<null_padder_impl>(run_packets);
}

} // namespace gr::codedmod
