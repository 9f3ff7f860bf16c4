// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_equalizer.h>

#include <codedmod/kernel.hpp>

#include "common/reporting_stage.h"
#include "isdbt/symbol_tags.h"

namespace gr::codedmod
{

class isdbt_equalizer_impl : public reporting_stage<isdbt_equalizer, gr_complex, gr_complex>
{
public:
    isdbt_equalizer_impl()
        : block("isdbt_equalizer", stream_of<gr_complex>(), weighted_points()),
          reporting(CM_ISDBT_MAX_CELLS),
          kernel_(cm::create(cm_isdbt_equalizer_create, cm_isdbt_equalizer_destroy))
    {
        message_port_register_out(pmt::mp("points"));
        message_port_register_out(pmt::mp("channel"));
    }

private:
    size_t needed() const override
    {
        return cm_isdbt_equalizer_has_output(kernel_.get()) ? 0 : follower_.needed();
    }

    void process(input &in, output &out, bool ended) override
    {
        while (out.left >= CM_ISDBT_MAX_CELLS) {
            if (cm_isdbt_equalizer_has_output(kernel_.get())) {
                read_symbol(out);
            } else if (follower_.ready(*this, in.offset, in.left)) {
                if (cm_isdbt_equalizer_write(kernel_.get(), &follower_.symbol(), in.next))
                    in.advance(follower_.pass());
            } else if (ended && !std::exchange(finished_, true)) {
                cm_isdbt_equalizer_finish(kernel_.get());
            } else {
                return;
            }
        }
    }

    void read_symbol(output &out)
    {
        cm_isdbt_symbol symbol;
        const size_t count =
            cm_isdbt_equalizer_read(kernel_.get(), out.next, out.port<float>(1), &symbol);
        tagger_.mark(*this, out.offset, symbol);
        if (symbol.index == CM_ISDBT_FRAME_SYMBOLS / 2 && plots_.due()) {
            const auto &status = *cm_isdbt_equalizer_get_status(kernel_.get());
            message_port_pub(pmt::mp("points"), plot_pdu(out.next, count));
            message_port_pub(pmt::mp("channel"), plot_pdu(status.channel, status.carriers));
        }
        out.advance(count);
    }

    void describe(dictionary &figures) const override
    {
        const double *mer_db = cm_isdbt_equalizer_get_status(kernel_.get())->mer_db;
        figures.set("mer_db", std::vector(mer_db, mer_db + CM_ISDBT_MAX_LAYERS));
    }

    cm::kernel<cm_isdbt_equalizer> kernel_;
    symbol_follower follower_{[](const cm_isdbt_shape &shape) { return shape.layout.carriers; }};
    symbol_tagger tagger_;
    pacer plots_;
    bool finished_ = false;
};

isdbt_equalizer::sptr isdbt_equalizer::make()
{
    return gnuradio::make_block_sptr<isdbt_equalizer_impl>();
}

} // namespace gr::codedmod
