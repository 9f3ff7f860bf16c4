// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_synchronizer.h>

#include "link/reports.h"

namespace gr::codedmod
{

class link_synchronizer_impl : public reporting_stage<link_synchronizer, gr_complex, gr_complex>
{
public:
    link_synchronizer_impl(renewable<cm_link_synchronizer> kernel, double sample_rate, int antennas)
        : block("link_synchronizer", stream_of<gr_complex>(antennas),
                stream_of<gr_complex>(antennas)),
          reporting(CM_LINK_CARRIERS), spacing_hz_(link_spacing_hz(sample_rate)),
          kernel_(std::move(kernel))
    {
    }

private:
    size_t needed() const override { return !cm_link_synchronizer_has_output(kernel_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        while (out.left >= CM_LINK_CARRIERS) {
            in.advance(cm_link_synchronizer_write(kernel_.get(), in.ports().data(), in.left));
            if (ended && !in.left)
                cm_link_synchronizer_finish(kernel_.get());
            const int place = cm_link_synchronizer_read(kernel_.get(), out.ports().data());
            if (place < 0)
                return;
            if (place == 0)
                add_item_tag(0, out.offset, link_frame_key(), pmt::PMT_T);
            out.advance(CM_LINK_CARRIERS);
        }
    }

    void describe(dictionary &figures) const override
    {
        describe_link(figures, *cm_link_synchronizer_get_status(kernel_.get()), spacing_hz_);
    }

    void reset() override { kernel_.renew(); }

    const double spacing_hz_;
    renewable<cm_link_synchronizer> kernel_;
};

link_synchronizer::sptr link_synchronizer::make(double sample_rate, int antennas)
{
    return gnuradio::make_block_sptr<link_synchronizer_impl>(
        renewable(cm_link_synchronizer_create, cm_link_synchronizer_destroy, antennas), sample_rate,
        antennas);
}

} // namespace gr::codedmod
