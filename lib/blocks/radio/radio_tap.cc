// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/radio_tap.h>

#include "common/stream.h"

#include <atomic>

namespace gr::codedmod
{

class radio_tap_impl : public radio_tap
{
public:
    radio_tap_impl(int channels, uint64_t max_items)
        : block("radio_tap", stream_of<gr_complex>(channels), stream_of<gr_complex>(channels)),
          max_items_(max_items ? max_items : UINT64_MAX)
    {
        enlarge_outputs(
            *this,
            8 * sample_buffer_items); // 0.13 s at 8 Msample/s, against overflows and underruns
        set_tag_propagation_policy(TPP_ONE_TO_ONE);
    }

    void finish() override { max_items_ = 0; }
    uint64_t items() const override { return items_; }
    uint64_t time_tags() const override { return time_tags_; }

private:
    void forecast(int, gr_vector_int &required) override
    {
        std::fill(required.begin(), required.end(), items_ < max_items_);
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        const uint64_t most = max_items_;
        if (items_ >= most)
            return WORK_DONE;
        const int count = int(std::min<uint64_t>(
            std::min(room, *std::min_element(available.begin(), available.end())), most - items_));
        for (size_t port = 0; port < inputs.size(); port++)
            std::copy_n(static_cast<const gr_complex *>(inputs[port]), count,
                        static_cast<gr_complex *>(outputs[port]));
        std::vector<tag_t> tags;
        get_tags_in_window(tags, 0, 0, count, time_key_);
        time_tags_ += tags.size();
        items_ += count;
        consume_each(count);
        return count;
    }

    const pmt::pmt_t time_key_ = pmt::mp("rx_time");
    std::atomic<uint64_t> max_items_, items_ = 0, time_tags_ = 0;
};

radio_tap::sptr radio_tap::make(int channels, uint64_t max_items)
{
    if (channels < 1 || channels > 4)
        throw std::invalid_argument("channels must be 1 to 4");
    return gnuradio::make_block_sptr<radio_tap_impl>(channels, max_items);
}

} // namespace gr::codedmod
