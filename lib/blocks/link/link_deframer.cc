// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_deframer.h>

#include "link/reports.h"

namespace gr::codedmod
{

class link_deframer_impl : public reporting_stage<link_deframer, gr_complex, gr_complex>
{
public:
    link_deframer_impl(renewable<cm_link_deframer> kernel, int antennas, double spacing_hz)
        : block("link_deframer", stream_of<gr_complex>(antennas), weighted_points(true)),
          reporting(CM_LINK_CARRIERS), spacing_hz_(spacing_hz), kernel_(std::move(kernel))
    {
    }

private:
    size_t needed() const override
    {
        return cm_link_deframer_has_output(kernel_.get()) ? 0 : CM_LINK_CARRIERS;
    }

    void process(input &in, output &out, bool) override
    {
        while (in.left >= needed() && out.left >= CM_LINK_CARRIERS) {
            if (cm_link_deframer_has_output(kernel_.get())) {
                read_symbol(out);
            } else if (place_ ||
                       (skip_to_tag(in, link_frame_key()) && in.left >= CM_LINK_CARRIERS)) {
                cm_link_deframer_write(kernel_.get(), place_, in.ports().data());
                in.advance(CM_LINK_CARRIERS);
                place_ = (place_ + 1) % CM_LINK_FRAME_SYMBOLS;
            }
        }
        plot_link(plots_, *cm_link_deframer_get_status(kernel_.get()));
    }

    void read_symbol(output &out)
    {
        if (const cm_link_service *service = cm_link_deframer_peek(kernel_.get()))
            add_item_tag(0, out.offset, link_frame_key(), to_tag(*service));
        float unwanted[CM_LINK_CARRIERS];
        out.advance(cm_link_deframer_read(kernel_.get(), out.next,
                                          out.starts.size() > 1 ? out.port<float>(1) : unwanted));
    }

    void describe(dictionary &figures) const override
    {
        describe_link(figures, *cm_link_deframer_get_status(kernel_.get()), spacing_hz_);
    }

    void resume() override { place_ = 0; }

    void reset() override
    {
        kernel_.renew();
        resume();
    }

    const double spacing_hz_;
    renewable<cm_link_deframer> kernel_;
    int place_ = 0;
    plots plots_{*this};
};

link_deframer::sptr link_deframer::make(int antennas, double sample_rate,
                                        const std::string &profile)
{
    renewable<cm_link_deframer> kernel([=] {
        auto made = cm::create(cm_link_deframer_create, cm_link_deframer_destroy, antennas);
        cm_error error{};
        if (!profile.empty())
            cm::check(cm_link_deframer_set_profile(made.get(), profile.c_str(), &error), error);
        return made;
    });
    return gnuradio::make_block_sptr<link_deframer_impl>(std::move(kernel), antennas,
                                                         link_spacing_hz(sample_rate));
}

} // namespace gr::codedmod
