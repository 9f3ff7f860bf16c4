// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_multiplexer.h>

#include <codedmod/isdbt_transmitter.h>
#include <codedmod/kernel.hpp>

#include "common/reporting_stage.h"
#include "isdbt/layer_name.h"

namespace gr::codedmod
{

class isdbt_multiplexer_impl : public reporting_stage<isdbt_multiplexer, uint8_t, uint8_t>
{
public:
    explicit isdbt_multiplexer_impl(const cm_isdbt_multiplexer_config &config)
        : block("isdbt_multiplexer", stream_of<uint8_t>(), stream_of<uint8_t>()), reporting(slot),
          kernel_(cm::create(cm_isdbt_multiplexer_create, cm_isdbt_multiplexer_destroy, &config)),
          status_(*cm_isdbt_multiplexer_get_status(kernel_.get()))
    {
    }

private:
    static constexpr size_t slot = CM_ISDBT_PACKET_BYTES;

    size_t needed() const override { return !cm_isdbt_multiplexer_has_output(kernel_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        do {
            in.advance(cm_isdbt_multiplexer_write(kernel_.get(), in.next, in.left));
            if (ended && !in.left)
                cm_isdbt_multiplexer_finish(kernel_.get());
            out.advance(slot * cm_isdbt_multiplexer_read(kernel_.get(), out.next, out.left / slot));
            if (*status_.error.message)
                throw std::invalid_argument(status_.error.message);
        } while (in.left && out.left >= slot);
    }

    void describe(dictionary &figures) const override
    {
        figures
            .set("packets_sent",
                 std::vector(std::begin(status_.packets_sent), std::end(status_.packets_sent)))
            .set("broadcast_stream", status_.broadcast_stream)
            .set("error", status_.error.message);
    }

    cm::kernel<cm_isdbt_multiplexer> kernel_;
    const cm_isdbt_multiplexer_status &status_;
};

isdbt_multiplexer::sptr isdbt_multiplexer::make(const isdbt_settings &settings,
                                                const std::map<int, std::string> &routes,
                                                double sample_rate)
{
    std::vector<cm_isdbt_route> table;
    table.reserve(routes.size());
    for (const auto &[pid, layer] : routes)
        table.push_back({unsigned(pid), unsigned(isdbt_layer_number(layer))});
    return gnuradio::make_block_sptr<isdbt_multiplexer_impl>(
        cm_isdbt_multiplexer_config{settings.get(), table.data(), table.size(), sample_rate});
}

} // namespace gr::codedmod
