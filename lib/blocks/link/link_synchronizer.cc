// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_synchronizer.h>

#include <codedmod/kernel.hpp>

#include "common/reporting_stage.h"
#include "link/service_tag.h"

namespace gr::codedmod
{

class link_synchronizer_impl : public reporting_stage<link_synchronizer, gr_complex, gr_complex>
{
public:
    explicit link_synchronizer_impl(double sample_rate)
        : block("link_synchronizer", stream_of<gr_complex>(), stream_of<gr_complex>()),
          reporting_stage(CM_LINK_CARRIERS), spacing_hz_(sample_rate / CM_LINK_FFT_SIZE),
          kernel_(cm::create(cm_link_synchronizer_create, cm_link_synchronizer_destroy))
    {
        if (!(sample_rate >= 1 && sample_rate <= 1e12))
            throw std::invalid_argument("sample_rate must be 1 to 1e12");
    }

private:
    size_t needed() const override { return !cm_link_synchronizer_has_output(kernel_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        while (out.left >= CM_LINK_CARRIERS) {
            in.advance(cm_link_synchronizer_write(kernel_.get(), in.next, in.left));
            if (ended && !in.left)
                cm_link_synchronizer_finish(kernel_.get());
            const int place = cm_link_synchronizer_read(kernel_.get(), out.next);
            if (place < 0)
                return;
            if (place == 0)
                add_item_tag(0, out.offset, link_frame_key(), pmt::PMT_T);
            out.advance(CM_LINK_CARRIERS);
        }
    }

    void describe(dictionary &figures) const override
    {
        const auto &status = *cm_link_synchronizer_get_status(kernel_.get());
        figures.set("lock", status.lock)
            .set("inverted", status.inverted)
            .set("frequency_offset_hz", status.offset_carriers * spacing_hz_)
            .set("frames_found", status.frames_found)
            .set("samples", status.samples)
            .set("bad_samples", status.bad_samples);
    }

    const double spacing_hz_;
    cm::kernel<cm_link_synchronizer> kernel_;
};

link_synchronizer::sptr link_synchronizer::make(double sample_rate)
{
    return gnuradio::make_block_sptr<link_synchronizer_impl>(sample_rate);
}

} // namespace gr::codedmod
