// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/isdbt_multiplexer.h>

#include <codedmod/isdbt_transmitter.h>
#include <codedmod/stream.h>

#include "common/intake.h"
#include "common/reporting_stage.h"
#include "isdbt/layer_name.h"

namespace gr::codedmod
{

class isdbt_multiplexer_impl : public reporting_stage<isdbt_multiplexer, uint8_t, uint8_t>
{
public:
    isdbt_multiplexer_impl(renewable<cm_isdbt_multiplexer> kernel, size_t frame_slots, bool live,
                           bool alarm)
        : block("isdbt_multiplexer", stream_of<uint8_t>(), stream_of<uint8_t>()), reporting(slot),
          kernel_(std::move(kernel)), frame_slots_(frame_slots), live_(live), alarm_(alarm)
    {
    }

    void set_alarm(bool alarm) override { alarm_ = alarm; }

private:
    static constexpr size_t slot = CM_ISDBT_PACKET_BYTES;

    const cm_isdbt_multiplexer_status &totals() const
    {
        return *cm_isdbt_multiplexer_get_status(kernel_.get());
    }

    size_t needed() const override
    {
        return !owed_ && !cm_isdbt_multiplexer_has_output(kernel_.get());
    }

    void process(input &in, output &out, bool ended) override
    {
        if (live_ && first_data_.holds_back(in.left || ended)) {
            mark_idle();
            return;
        }
        cm_isdbt_multiplexer_set_alarm(kernel_.get(), alarm_);
        for (; owed_ && out.left >= slot; owed_--)
            cm_null_packet(out.advance(slot));
        do {
            in.advance(cm_isdbt_multiplexer_write(kernel_.get(), in.next, in.left));
            if (ended && !in.left)
                cm_isdbt_multiplexer_finish(kernel_.get());
            const size_t slots =
                cm_isdbt_multiplexer_read(kernel_.get(), out.next, out.left / slot);
            out.advance(slot * slots);
            place_ = (place_ + slots) % frame_slots_;
            if (*totals().error.message)
                throw std::invalid_argument(totals().error.message);
        } while (in.left && out.left >= slot);
        const double *excess = totals().excess_bit_rates;
        const size_t layer = std::max_element(excess, excess + CM_ISDBT_MAX_LAYERS) - excess;
        warnings_.check(*d_logger, totals().bytes_skipped, excess[layer],
                        totals().bit_rates[layer]);
    }

    template <typename T>
    static std::vector<T> of_layers(const T *values)
    {
        return {values, values + CM_ISDBT_MAX_LAYERS};
    }

    void describe(dictionary &figures) const override
    {
        figures.set("packets_sent", of_layers(totals().packets_sent))
            .set("bit_rates", of_layers(totals().bit_rates))
            .set("excess_bit_rates", of_layers(totals().excess_bit_rates))
            .set("bytes_skipped", totals().bytes_skipped)
            .set("broadcast_stream", totals().broadcast_stream)
            .set("error", totals().error.message);
    }

    /** The encoder counts the slots, and goes on with a frame's first. */
    void resume() override { owed_ = place_; }

    void reset() override
    {
        kernel_.renew();
        place_ = owed_ = 0;
        first_data_ = {};
        warnings_ = {};
    }

    renewable<cm_isdbt_multiplexer> kernel_;
    const size_t frame_slots_;
    const bool live_;
    std::atomic<bool> alarm_;
    first_data_wait first_data_;
    intake_warnings warnings_;
    size_t place_ = 0; // of the kernel's next slot in its frame
    size_t owed_ = 0;  // null packets that come before it
};

isdbt_multiplexer::sptr isdbt_multiplexer::make(const isdbt_settings &settings,
                                                const std::map<int, std::string> &routes,
                                                double sample_rate, bool live, bool heed_tables,
                                                bool alarm)
{
    std::vector<cm_isdbt_route> table;
    table.reserve(routes.size());
    for (const auto &[pid, layer] : routes)
        table.push_back({unsigned(pid), unsigned(isdbt_layer_number(layer))});
    renewable<cm_isdbt_multiplexer> kernel([=] {
        const cm_isdbt_multiplexer_config config{settings.get(), table.data(), table.size(),
                                                 sample_rate,    live,         heed_tables};
        return cm::create(cm_isdbt_multiplexer_create, cm_isdbt_multiplexer_destroy, &config);
    });
    return gnuradio::make_block_sptr<isdbt_multiplexer_impl>(std::move(kernel),
                                                             settings.shape().slots, live, alarm);
}

} // namespace gr::codedmod
