// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/radio_tap.h>

#include "common/stream.h"
#include "radio/limits.h"

#include <atomic>

namespace gr::codedmod
{

class radio_tap_impl : public restartable<radio_tap>
{
public:
    radio_tap_impl(int channels, uint64_t max_items, bool watches)
        : block("radio_tap", stream_of<gr_complex>(channels), stream_of<gr_complex>(channels)),
          max_items_(max_items ? max_items : UINT64_MAX), watches_(watches)
    {
        enlarge_outputs(*this, 8 * sample_buffer_items); // 0.13 s at 8 Msample/s, against overflows
        set_tag_propagation_policy(TPP_ONE_TO_ONE);
    }

    void finish() override { finished_ = true; }
    uint64_t items() const override { return items_; }
    uint64_t time_tags() const override { return time_tags_; }
    bool silent() const override { return silent_; }

    bool start() override
    {
        watchdog_.reset();
        return restartable::start();
    }

private:
    void reset() override
    {
        finished_ = silent_ = false;
        items_ = time_tags_ = 0;
    }

    bool is_complete() const { return finished_ || items_ >= max_items_; }
    bool is_overdue() { return watches_ && watchdog_.has_expired(); }

    void forecast(int, gr_vector_int &required) override
    {
        std::fill(required.begin(), required.end(), !is_complete() && !is_overdue());
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        const int count = int(std::min<uint64_t>(
            std::min(room, *std::min_element(available.begin(), available.end())),
            max_items_ - items_));
        if (!count && !is_complete() && is_overdue()) {
            silent_ = true;
            d_logger->error("the radio has stopped delivering samples");
        }
        if (silent_ || is_complete())
            return WORK_DONE;
        for (size_t port = 0; port < inputs.size(); port++)
            std::copy_n(static_cast<const gr_complex *>(inputs[port]), count,
                        static_cast<gr_complex *>(outputs[port]));
        std::vector<tag_t> tags;
        get_tags_in_window(tags, 0, 0, count, time_key_);
        time_tags_ += tags.size();
        items_ += count;
        consume_each(count);
        watchdog_.reset();
        return count;
    }

    const pmt::pmt_t time_key_ = pmt::mp("rx_time");
    const uint64_t max_items_;
    const bool watches_;
    watchdog watchdog_;
    std::atomic<bool> finished_ = false, silent_ = false;
    std::atomic<uint64_t> items_ = 0, time_tags_ = 0;
};

radio_tap::sptr radio_tap::make(int channels, uint64_t max_items, bool watches)
{
    return gnuradio::make_block_sptr<radio_tap_impl>(checked_channels(channels), max_items,
                                                     watches);
}

} // namespace gr::codedmod
