// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/burst_synchronizer.h>

#include "burst/burst_tags.h"
#include "common/reporting_stage.h"
#include "front_end/reports.h"

namespace gr::codedmod
{

class burst_synchronizer_impl : public reporting_stage<burst_synchronizer, gr_complex, gr_complex>
{
public:
    burst_synchronizer_impl(renewable<cm_burst_synchronizer> kernel, double symbol_rate,
                            int antennas)
        : block("burst_synchronizer", stream_of<gr_complex>(antennas),
                stream_of<gr_complex>(antennas)),
          symbol_rate_(symbol_rate), kernel_(std::move(kernel))
    {
        if (!(symbol_rate > 0 && symbol_rate <= 1e12))
            throw cm::parameter_error("symbol_rate",
                                      "symbol_rate must be above 0 and at most 1e12");
    }

private:
    size_t needed() const override { return !cm_burst_synchronizer_has_output(kernel_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        while (out.left) {
            in.advance(cm_burst_synchronizer_write(kernel_.get(), in.ports().data(), in.left));
            if (ended && !in.left)
                cm_burst_synchronizer_finish(kernel_.get());
            if (const cm_burst *burst = cm_burst_synchronizer_start(kernel_.get())) {
                dictionary tag;
                describe_burst(tag, *burst, symbol_rate_);
                add_item_tag(0, out.offset, burst_key(), tag.entries());
            }
            const size_t count =
                cm_burst_synchronizer_read(kernel_.get(), out.ports().data(), out.left);
            if (!count)
                return;
            out.advance(count);
        }
    }

    void describe(dictionary &figures) const override
    {
        const auto &status = *cm_burst_synchronizer_get_status(kernel_.get());
        figures.set("lock", status.lock)
            .set("cn_db", status.last->cn_db)
            .set("frequency_offset_hz", status.last->offset_cycles_per_symbol * symbol_rate_)
            .set("inverted", status.last->inverted)
            .set("bursts_found", status.bursts_found)
            .set("headers_unreadable", status.headers_unreadable)
            .set("headers_unsupported", status.headers_unsupported)
            .set("samples", status.samples);
        describe_front_end(figures, status.front_end, 2 * symbol_rate_);
    }

    void reset() override { kernel_.renew(); }

    const double symbol_rate_;
    renewable<cm_burst_synchronizer> kernel_;
};

burst_synchronizer::sptr burst_synchronizer::make(double symbol_rate, int antennas)
{
    return gnuradio::make_block_sptr<burst_synchronizer_impl>(
        renewable(cm_burst_synchronizer_create, cm_burst_synchronizer_destroy, antennas),
        symbol_rate, antennas);
}

} // namespace gr::codedmod
