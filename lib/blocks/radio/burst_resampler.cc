// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/burst_resampler.h>

#include <codedmod/kernel.hpp>
#include <codedmod/resampler.h>

#include "common/stage.h"

#include <cmath>

namespace gr::codedmod
{

class burst_resampler_impl : public stage<burst_resampler, gr_complex, gr_complex>
{
public:
    explicit burst_resampler_impl(const cm_resampler_config &config)
        : block("burst_resampler", stream_of<gr_complex>(), stream_of<gr_complex>()),
          kernel_(cm::create(cm_resampler_create, cm_resampler_destroy, &config)),
          ratio_(config.output_rate / config.input_rate)
    {
    }

private:
    size_t needed() const override
    {
        return !(to_write_ && cm_resampler_has_output(kernel_.get()));
    }

    void process(input &in, output &out, bool) override
    {
        while (out.left && (in.left || !needed())) {
            if (!to_read_ && !to_write_ && !find_burst(in, out))
                return;
            const size_t offered = std::min(in.left, to_read_);
            const size_t taken =
                to_write_ ? cm_resampler_write(kernel_.get(), in.next, offered) : offered;
            in.advance(taken);
            if (!(to_read_ -= taken))
                cm_resampler_finish(kernel_.get());
            const size_t count =
                cm_resampler_read(kernel_.get(), out.next, std::min(out.left, to_write_));
            out.advance(count);
            if (count && !(to_write_ -= count))
                add_item_tag(0, out.offset - 1, pmt::mp("tx_eob"), pmt::PMT_T);
        }
    }

    bool find_burst(input &in, const output &out)
    {
        const auto length = skip_to_tag(in, pmt::mp("packet_len"));
        if (!length)
            return false;
        to_read_ = size_t(pmt::to_uint64(*length));
        to_write_ =
            size_t(std::floor(double(to_read_) * ratio_)); // the kernel makes that many at least
        if (!to_write_)
            throw std::invalid_argument("a burst is too short to leave a sample");
        cm_resampler_reset(kernel_.get());
        add_item_tag(0, out.offset, pmt::mp("tx_sob"), pmt::PMT_T);
        add_item_tag(0, out.offset, pmt::mp("packet_len"), pmt::from_long(long(to_write_)));
        return true;
    }

    void resume() override { to_read_ = to_write_ = 0; }

    void reset() override { resume(); }

    cm::kernel<cm_resampler> kernel_;
    const double ratio_;
    size_t to_read_ = 0;
    size_t to_write_ = 0;
};

burst_resampler::sptr burst_resampler::make(double input_rate, double output_rate, double passband)
{
    return gnuradio::make_block_sptr<burst_resampler_impl>(
        cm_resampler_config{input_rate, output_rate, passband});
}

} // namespace gr::codedmod
