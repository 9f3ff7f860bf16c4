// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/front_end.h>

#include "common/reporting_stage.h"
#include "front_end/reports.h"

#include <deque>

namespace gr::codedmod
{

class front_end_impl : public reporting_stage<front_end, gr_complex, gr_complex>
{
public:
    front_end_impl(double sample_rate, const cm_front_end_config &config)
        : block("front_end", stream_of<gr_complex>(), stream_of<gr_complex>()),
          sample_rate_(sample_rate), kernel_(cm_front_end_create, cm_front_end_destroy, config)
    {
    }

private:
    size_t needed() const override { return !cm_front_end_has_output(kernel_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        do {
            take(in, cm_front_end_write(kernel_.get(), &in.next, in.left));
            if (ended && !in.left)
                cm_front_end_finish(kernel_.get());
            give(out, cm_front_end_read(kernel_.get(), &out.next, out.left));
        } while (in.left && out.left);
    }

    void take(input &in, size_t count)
    {
        std::vector<tag_t> tags;
        get_tags_in_range(tags, 0, in.offset, in.offset + count);
        std::stable_sort(tags.begin(), tags.end(), tag_t::offset_compare);
        for (tag_t &tag : tags) {
            tag.offset += taken_ - in.offset;
            tags_.push_back(tag);
        }
        taken_ += count;
        in.advance(count);
    }

    void give(output &out, size_t count)
    {
        for (; !tags_.empty() && tags_.front().offset < given_ + count; tags_.pop_front()) {
            tags_.front().offset += out.offset - given_;
            add_item_tag(0, tags_.front());
        }
        given_ += count;
        out.advance(count);
    }

    void describe(dictionary &figures) const override
    {
        describe_front_end(figures, *cm_front_end_get_status(kernel_.get()), sample_rate_);
    }

    void reset() override
    {
        kernel_.renew();
        tags_.clear();
        taken_ = given_ = 0;
    }

    const double sample_rate_;
    renewable<cm_front_end> kernel_;
    std::deque<tag_t>
        tags_; // their offsets count the kernel's samples, which a restart leaves alone
    uint64_t taken_ = 0, given_ = 0;
};

front_end::sptr front_end::make(double sample_rate, double bandwidth_hz)
{
    if (!(sample_rate >= 1 && sample_rate <= 1e12))
        throw cm::parameter_error("sample_rate", "sample_rate must be 1 to 1e12");
    cm_front_end_config config{};
    config.band = bandwidth_hz / sample_rate;
    if (config.band && !(config.band >= 0.1 && config.band <= 0.95))
        throw cm::parameter_error("bandwidth_hz",
                                  "bandwidth_hz must be 0.1 to 0.95 of sample_rate, or 0 for all");
    return gnuradio::make_block_sptr<front_end_impl>(sample_rate, config);
}

} // namespace gr::codedmod
