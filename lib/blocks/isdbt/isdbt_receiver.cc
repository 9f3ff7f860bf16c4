// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_receiver.h>

#include <codedmod/kernel.hpp>

#include "common/reporting_stage.h"
#include "isdbt/layer_name.h"
#include "isdbt/reports.h"

namespace gr::codedmod
{

class isdbt_receiver_impl : public reporting_stage<isdbt_receiver, gr_complex, uint8_t>
{
public:
    isdbt_receiver_impl(bool oneseg, double sample_rate, cm_isdbt_layer_choice layer,
                        const cm_isdbt_deinterleaver_config &words)
        : block("isdbt_receiver", stream_of<gr_complex>(), stream_of<uint8_t>()), reporting(packet),
          oneseg_(oneseg), sample_rate_(isdbt_rate(sample_rate, oneseg)), kernel_([=] {
              const cm_isdbt_receiver_config config{oneseg, layer, &words};
              return cm::create(cm_isdbt_receiver_create, cm_isdbt_receiver_destroy, &config);
          })
    {
    }

private:
    static constexpr size_t packet = CM_ISDBT_PACKET_BYTES;

    size_t needed() const override { return !cm_isdbt_receiver_has_output(kernel_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        do {
            in.advance(cm_isdbt_receiver_write(kernel_.get(), in.next, in.left));
            if (ended && !in.left)
                cm_isdbt_receiver_finish(kernel_.get());
            out.advance(packet *
                        cm_isdbt_receiver_read(kernel_.get(), out.next, out.left / packet));
        } while (in.left && out.left >= packet);
        const cm_isdbt_receiver_status &status = *cm_isdbt_receiver_get_status(kernel_.get());
        plot_isdbt(plots_, *status.equalizer);
        warnings_.check(*d_logger, status.packets);
    }

    void describe(dictionary &figures) const override
    {
        const cm_isdbt_receiver_status &status = *cm_isdbt_receiver_get_status(kernel_.get());
        describe_isdbt(figures, *status.synchronizer, oneseg_, sample_rate_);
        describe_isdbt(figures, *status.equalizer);
        figures.set("deinterleaver_bytes", status.deinterleaver_bytes);
        describe_isdbt(figures, status.packets);
    }

    void reset() override
    {
        kernel_.renew();
        warnings_ = {};
    }

    const bool oneseg_;
    const double sample_rate_;
    renewable<cm_isdbt_receiver> kernel_;
    plots plots_{*this};
    idle_layer_warnings warnings_;
};

isdbt_receiver::sptr isdbt_receiver::make(bool oneseg, double sample_rate, const std::string &layer,
                                          int word_bits, bool frequency_first, bool three_bit)
{
    return gnuradio::make_block_sptr<isdbt_receiver_impl>(
        oneseg, sample_rate, isdbt_layer_choice(layer),
        cm_isdbt_deinterleaver_config{unsigned(word_bits), frequency_first, three_bit});
}

} // namespace gr::codedmod
