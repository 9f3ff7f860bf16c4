// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_deframer.h>

#include <codedmod/kernel.hpp>

#include "common/reporting_stage.h"
#include "link/service_tag.h"

namespace gr::codedmod
{

class link_deframer_impl : public reporting_stage<link_deframer, gr_complex, gr_complex>
{
public:
    link_deframer_impl()
        : block("link_deframer", stream_of<gr_complex>(), stream_of<gr_complex>()),
          reporting_stage(CM_LINK_CARRIERS),
          kernel_(cm::create(cm_link_deframer_create, cm_link_deframer_destroy))
    {
        message_port_register_out(pmt::mp("points"));
        message_port_register_out(pmt::mp("channel"));
    }

private:
    size_t needed() const override
    {
        return (symbols_left_ ? 1 : CM_LINK_HEAD_SYMBOLS) * CM_LINK_CARRIERS;
    }

    void process(input &in, output &out, bool) override
    {
        while (in.left >= needed() && out.left >= CM_LINK_CARRIERS) {
            if (symbols_left_)
                read_symbol(in, out);
            else if (skip_to_tag(in, link_frame_key()) && in.left >= needed())
                read_head(in);
        }
    }

    void read_head(input &in)
    {
        if (cm_link_deframer_head(kernel_.get(), in.advance(needed()), &service_) == CM_OK)
            symbols_left_ = CM_LINK_PAYLOAD_SYMBOLS;
    }

    void read_symbol(input &in, output &out)
    {
        cm_link_deframer_symbol(kernel_.get(), in.advance(CM_LINK_CARRIERS), out.next);
        if (symbols_left_-- == CM_LINK_PAYLOAD_SYMBOLS) {
            add_item_tag(0, out.offset, link_frame_key(), to_tag(service_));
            if (plots_.due())
                plot(out.next);
        }
        out.advance(CM_LINK_CARRIERS);
    }

    void plot(const gr_complex *points)
    {
        std::array<gr_complex, CM_LINK_CARRIERS> equalized;
        cm_link_deframer_equalize(kernel_.get(), points, equalized.data());
        message_port_pub(pmt::mp("points"), plot_pdu(equalized.data(), CM_LINK_CARRIERS));
        message_port_pub(
            pmt::mp("channel"),
            plot_pdu(cm_link_deframer_get_status(kernel_.get())->channel, CM_LINK_CARRIERS));
    }

    void describe(dictionary &figures) const override
    {
        const auto &status = *cm_link_deframer_get_status(kernel_.get());
        figures.set("cn_db", status.cn_db)
            .set("clock_offset_ppm", status.clock_offset_ppm)
            .set("frames_unreadable", status.frames_unreadable)
            .set("frames_unsupported", status.frames_unsupported);
    }

    cm::kernel<cm_link_deframer> kernel_;
    cm_link_service service_{};
    int symbols_left_ = 0;
    pacer plots_;
};

link_deframer::sptr link_deframer::make()
{
    return gnuradio::make_block_sptr<link_deframer_impl>();
}

} // namespace gr::codedmod
