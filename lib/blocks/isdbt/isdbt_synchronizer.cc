// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_synchronizer.h>

#include "common/reporting_stage.h"
#include "isdbt/reports.h"

namespace gr::codedmod
{

class isdbt_synchronizer_impl : public reporting_stage<isdbt_synchronizer, gr_complex, gr_complex>
{
public:
    isdbt_synchronizer_impl(bool oneseg, double sample_rate)
        : block("isdbt_synchronizer", stream_of<gr_complex>(), stream_of<gr_complex>()),
          reporting(CM_ISDBT_MAX_CARRIERS), oneseg_(oneseg),
          sample_rate_(isdbt_rate(sample_rate, oneseg)),
          kernel_(cm_isdbt_synchronizer_create, cm_isdbt_synchronizer_destroy, oneseg)
    {
    }

private:
    size_t needed() const override { return !cm_isdbt_synchronizer_has_output(kernel_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        while (out.left >= CM_ISDBT_MAX_CARRIERS) {
            in.advance(cm_isdbt_synchronizer_write(kernel_.get(), in.next, in.left));
            if (ended && !in.left)
                cm_isdbt_synchronizer_finish(kernel_.get());
            cm_isdbt_symbol symbol;
            const size_t count = cm_isdbt_synchronizer_read(kernel_.get(), out.next, &symbol);
            if (!count)
                return;
            tagger_.mark(*this, out.offset, symbol);
            out.advance(count);
        }
    }

    void describe(dictionary &figures) const override
    {
        describe_isdbt(figures, *cm_isdbt_synchronizer_get_status(kernel_.get()), oneseg_,
                       sample_rate_);
    }

    void resume() override { tagger_.forget(); }

    void reset() override
    {
        kernel_.renew();
        resume();
    }

    const bool oneseg_;
    const double sample_rate_;
    renewable<cm_isdbt_synchronizer> kernel_;
    symbol_tagger tagger_;
};

isdbt_synchronizer::sptr isdbt_synchronizer::make(bool oneseg, double sample_rate)
{
    return gnuradio::make_block_sptr<isdbt_synchronizer_impl>(oneseg, sample_rate);
}

} // namespace gr::codedmod
