// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_receiver.h>

#include "link/link_sink.h"
#include "link/reports.h"

namespace gr::codedmod
{

class link_receiver_impl : public reporting<link_sink<link_receiver, gr_complex>>
{
public:
    link_receiver_impl(renewable<cm_link_receiver> kernel, double sample_rate, int antennas)
        : block("link_receiver", stream_of<gr_complex>(antennas), stream_outputs()),
          spacing_hz_(link_spacing_hz(sample_rate)), kernel_(std::move(kernel))
    {
    }

private:
    const cm_link_receiver_status &parts() const
    {
        return *cm_link_receiver_get_status(kernel_.get());
    }

    size_t needed() const override { return !cm_link_receiver_has_output(kernel_.get()); }

    size_t read(unsigned stream, uint8_t *bytes, size_t capacity) override
    {
        user_port_.update(*parts().unpacker);
        return cm_link_receiver_read(kernel_.get(), stream, bytes, capacity);
    }

    size_t datagram_bytes(unsigned stream) const override
    {
        return cm_link_receiver_datagram_bytes(kernel_.get(), stream);
    }

    void process(input &in, output &out, bool ended) override
    {
        do {
            in.advance(cm_link_receiver_write(kernel_.get(), in.ports().data(), in.left));
            if (ended && !in.left)
                cm_link_receiver_finish(kernel_.get());
        } while (drain(out) && in.left);
        plot_link(plots_, *parts().deframer);
    }

    void describe(dictionary &figures) const override
    {
        describe_link(figures, *parts().synchronizer, spacing_hz_);
        describe_link(figures, *parts().deframer, spacing_hz_);
        describe_link(figures, *parts().unpacker);
        const cm_raw_errors &raw = *parts().raw_errors;
        figures.set("raw_error_rate", double(raw.bits_corrected) / double(raw.bits));
    }

    void reset() override
    {
        kernel_.renew();
        user_port_.reset();
    }

    const double spacing_hz_;
    renewable<cm_link_receiver> kernel_;
    plots plots_{*this};
    link_user_port user_port_{*this};
};

link_receiver::sptr link_receiver::make(double sample_rate, int antennas,
                                        const std::string &profile)
{
    renewable<cm_link_receiver> kernel([=] {
        auto made = cm::create(cm_link_receiver_create, cm_link_receiver_destroy, antennas);
        cm_error error{};
        if (!profile.empty())
            cm::check(cm_link_receiver_set_profile(made.get(), profile.c_str(), &error), error);
        return made;
    });
    return gnuradio::make_block_sptr<link_receiver_impl>(std::move(kernel), sample_rate, antennas);
}

} // namespace gr::codedmod
