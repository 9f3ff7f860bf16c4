// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_receiver.h>

#include "link/reports.h"
#include "link/stream_ends.h"

namespace gr::codedmod
{

class link_receiver_impl : public reporting<link_sink<link_receiver, gr_complex>>
{
public:
    link_receiver_impl(cm::kernel<cm_link_receiver> kernel, double sample_rate, int antennas)
        : block("link_receiver", stream_of<gr_complex>(antennas), stream_outputs()),
          spacing_hz_(link_spacing_hz(sample_rate)), kernel_(std::move(kernel)),
          status_(*cm_link_receiver_get_status(kernel_.get()))
    {
    }

private:
    size_t needed() const override { return !cm_link_receiver_has_output(kernel_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        const auto read = [this](unsigned stream, uint8_t *bytes, size_t capacity) {
            user_port_.update(*status_.unpacker);
            return cm_link_receiver_read(kernel_.get(), stream, bytes, capacity);
        };
        do {
            in.advance(cm_link_receiver_write(kernel_.get(), in.ports().data(), in.left));
            if (ended && !in.left)
                cm_link_receiver_finish(kernel_.get());
        } while (drain(out, read) && in.left);
        plot_link(plots_, *status_.deframer);
    }

    void describe(dictionary &figures) const override
    {
        describe_link(figures, *status_.synchronizer, spacing_hz_);
        describe_link(figures, *status_.deframer);
        describe_link(figures, *status_.unpacker);
    }

    const double spacing_hz_;
    cm::kernel<cm_link_receiver> kernel_;
    const cm_link_receiver_status &status_;
    plots plots_{*this};
    link_user_port user_port_{*this};
};

link_receiver::sptr link_receiver::make(double sample_rate, int antennas)
{
    return gnuradio::make_block_sptr<link_receiver_impl>(
        cm::create(cm_link_receiver_create, cm_link_receiver_destroy, antennas), sample_rate,
        antennas);
}

} // namespace gr::codedmod
