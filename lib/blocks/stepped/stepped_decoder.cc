// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/stepped_decoder.h>

#include "common/reporting_stage.h"
#include "stepped/settings.h"

namespace gr::codedmod
{

/** Its two outputs have different rates, so it is no `stage`. */
class stepped_decoding : public restartable<stepped_decoder>
{
protected:
    explicit stepped_decoding(int) {}

    void set_code(const cm_stepped_config &config)
    {
        group_ = std::make_unique<stepped_groups>(config);
        set_output_multiple(int(std::max(group_->bytes, group_->side_bytes)));
        carry_tags(group_->points, group_->bytes);
        enlarge_outputs(*this);
    }

    void forecast(int, gr_vector_int &required) override
    {
        required[0] = input_ended(*this, INT_MAX) ? 0 : int(group_->points);
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        const cm_stepped_codec *codec = group_->codec.get();
        const bool has_side = outputs.size() > 1, ended = input_ended(*this, available[0]);
        const size_t whole = ended ? available[0] : available[0] - available[0] % group_->points;
        const size_t points = std::min(whole, room / output_multiple() * group_->points);
        const size_t bytes = cm_stepped_bytes(codec, points);
        if (!bytes)
            return ended ? WORK_DONE : 0;
        cm_stepped_codec_decode(codec, static_cast<const gr_complex *>(inputs[0]), bytes,
                                static_cast<uint8_t *>(outputs[0]),
                                has_side ? static_cast<uint8_t *>(outputs[1]) : nullptr, &counts);
        move_tags(points);
        consume_each(int(points));
        produce(0, int(bytes));
        if (has_side)
            produce(1, int(cm_stepped_side_bits(codec, bytes) / 8));
        return WORK_CALLED_PRODUCE;
    }

    void reset() override { counts = {}; }

    cm_stepped_counts counts{};

private:
    std::unique_ptr<stepped_groups> group_;
};

class stepped_decoder_impl : public reporting<stepped_decoding>
{
public:
    explicit stepped_decoder_impl(const cm_stepped_config &config)
        : block("stepped_decoder", stream_of<gr_complex>(), io_signature::make(1, 2, 1))
    {
        set_code(config);
    }

private:
    void describe(dictionary &figures) const override { describe_counts(figures, counts); }
};

stepped_decoder::sptr stepped_decoder::make(int points, int strength, int length, int modulus,
                                            const std::string &side, bool square)
{
    return gnuradio::make_block_sptr<stepped_decoder_impl>(
        stepped_config(points, strength, length, modulus, side, square));
}

} // namespace gr::codedmod
