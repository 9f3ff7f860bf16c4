// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_equalizer.h>

#include "common/reporting_stage.h"
#include "isdbt/reports.h"

namespace gr::codedmod
{

class isdbt_equalizer_impl : public reporting_stage<isdbt_equalizer, gr_complex, gr_complex>
{
public:
    isdbt_equalizer_impl()
        : block("isdbt_equalizer", stream_of<gr_complex>(), weighted_points()),
          reporting(CM_ISDBT_MAX_CELLS),
          kernel_(cm_isdbt_equalizer_create, cm_isdbt_equalizer_destroy)
    {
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
        plot_isdbt(plots_, *cm_isdbt_equalizer_get_status(kernel_.get()));
        out.advance(count);
    }

    void describe(dictionary &figures) const override
    {
        describe_isdbt(figures, *cm_isdbt_equalizer_get_status(kernel_.get()));
    }

    void resume() override
    {
        follower_.forget();
        tagger_.forget();
    }

    void reset() override
    {
        kernel_.renew();
        finished_ = false;
        resume();
    }

    renewable<cm_isdbt_equalizer> kernel_;
    symbol_follower follower_{[](const cm_isdbt_shape &shape) { return shape.layout.carriers; }};
    symbol_tagger tagger_;
    plots plots_{*this};
    bool finished_ = false;
};

isdbt_equalizer::sptr isdbt_equalizer::make()
{
    return gnuradio::make_block_sptr<isdbt_equalizer_impl>();
}

} // namespace gr::codedmod
