// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/pattern_sink.h>

#include <codedmod/pattern.h>

#include "common/sink_stage.h"

namespace gr::codedmod
{

class pattern_sink_impl : public reporting_sink<pattern_sink, uint8_t>
{
public:
    explicit pattern_sink_impl(bool transport_stream)
        : block("pattern_sink", stream_of<uint8_t>(), stream_of<uint8_t>(0)),
          kernel_(cm_pattern_checker_create, cm_pattern_checker_destroy, transport_stream)
    {
    }

    bool ended() const override { return has_stopped(); }

private:
    void reset() override { kernel_.renew(); }

    void inspect(size_t, const uint8_t *bytes, size_t count) override
    {
        cm_pattern_checker_write(kernel_.get(), bytes, count);
    }

    void describe(dictionary &figures) const override
    {
        const cm_pattern_totals totals = cm_pattern_checker_read(kernel_.get());
        figures.set("pattern_lock", totals.lock)
            .set("pattern_bits", totals.bits)
            .set("bit_errors", totals.bit_errors)
            .set("bit_error_rate", double(totals.bit_errors) / double(totals.bits))
            .set("pattern_blocks", totals.blocks)
            .set("block_errors", totals.block_errors)
            .set("block_error_rate", double(totals.block_errors) / double(totals.blocks))
            .set("pattern_restarts", totals.restarts);
    }

    renewable<cm_pattern_checker> kernel_;
};

pattern_sink::sptr pattern_sink::make(bool transport_stream)
{
    return gnuradio::make_block_sptr<pattern_sink_impl>(transport_stream);
}

} // namespace gr::codedmod
