// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_deinterleaver.h>

#include "common/reporting_stage.h"
#include "isdbt/symbol_tags.h"

namespace gr::codedmod
{

class isdbt_deinterleaver_impl : public reporting_stage<isdbt_deinterleaver, gr_complex, int8_t>
{
public:
    explicit isdbt_deinterleaver_impl(const cm_isdbt_deinterleaver_config &config)
        : block("isdbt_deinterleaver", weighted_points(), stream_of<int8_t>()),
          reporting(CM_ISDBT_MAX_SOFT_BITS),
          kernel_(cm_isdbt_deinterleaver_create, cm_isdbt_deinterleaver_destroy, config)
    {
        enlarge_outputs(*this, 6 * sample_buffer_items);
    }

private:
    size_t needed() const override { return follower_.needed(); }

    void process(input &in, output &out, bool) override
    {
        while (out.left >= CM_ISDBT_MAX_SOFT_BITS && follower_.ready(*this, in.offset, in.left)) {
            tagger_.mark(*this, out.offset, follower_.symbol());
            out.advance(cm_isdbt_deinterleaver_run(kernel_.get(), &follower_.symbol(), in.next,
                                                   in.port<const float>(1), out.next));
            in.advance(follower_.pass());
        }
    }

    void describe(dictionary &figures) const override
    {
        figures.set("deinterleaver_bytes", cm_isdbt_deinterleaver_memory_bytes(kernel_.get()));
    }

    void resume() override
    {
        follower_.forget();
        tagger_.forget();
    }

    void reset() override
    {
        kernel_.renew();
        resume();
    }

    renewable<cm_isdbt_deinterleaver> kernel_;
    symbol_follower follower_{[](const cm_isdbt_shape &shape) { return shape.cells; }};
    symbol_tagger tagger_;
};

isdbt_deinterleaver::sptr isdbt_deinterleaver::make(int word_bits, bool frequency_first,
                                                    bool three_bit)
{
    return gnuradio::make_block_sptr<isdbt_deinterleaver_impl>(
        cm_isdbt_deinterleaver_config{unsigned(word_bits), frequency_first, three_bit});
}

} // namespace gr::codedmod
