// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/stepped_mapper.h>

#include "common/stream.h"
#include "stepped/settings.h"

namespace gr::codedmod
{

/** Its two inputs have different rates, so it is no `stage`. */
class stepped_mapper_impl : public restartable<stepped_mapper>
{
public:
    explicit stepped_mapper_impl(const cm_stepped_config &config)
        : block("stepped_mapper", io_signature::make(1, 2, 1), stream_of<gr_complex>()),
          group_(config), side_(group_.side_bytes)
    {
        set_output_multiple(int(group_.points));
        set_relative_rate(uint64_t{group_.points}, uint64_t{group_.bytes});
        carry_tags(group_.bytes, group_.points);
        enlarge_outputs(*this);
    }

private:
    void forecast(int, gr_vector_int &required) override
    {
        const size_t sizes[] = {group_.bytes, group_.side_bytes};
        for (size_t port = 0; port < required.size(); port++)
            required[port] = input_ended(*this, INT_MAX, port) ? 0 : int(sizes[port]);
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        const bool has_side = inputs.size() > 1, ended = input_ended(*this, available[0]);
        const bool side_ended = !has_side || input_ended(*this, available[1], 1);
        size_t taken = 0, side_taken = 0, written = 0;
        while (taken < size_t(available[0]) && written < size_t(room)) {
            const size_t bytes = std::min(group_.bytes, available[0] - taken);
            const size_t side_bytes =
                has_side ? std::min(side_.size(), available[1] - side_taken) : 0;
            if ((bytes < group_.bytes && !ended) || (side_bytes < side_.size() && !side_ended))
                break;
            std::fill(side_.begin(), side_.end(), 0);
            std::copy_n(static_cast<const uint8_t *>(inputs.back()) + side_taken, side_bytes,
                        side_.begin());
            cm_stepped_codec_encode(group_.codec.get(),
                                    static_cast<const uint8_t *>(inputs[0]) + taken, bytes,
                                    side_.data(), static_cast<gr_complex *>(outputs[0]) + written);
            taken += bytes;
            side_taken += side_bytes;
            written += cm_stepped_points(group_.codec.get(), bytes);
        }
        move_tags(taken);
        consume(0, int(taken));
        if (has_side)
            consume(1, int(side_taken));
        return ended && !available[0] ? WORK_DONE : int(written);
    }

    const stepped_groups group_;
    std::vector<uint8_t> side_;
};

stepped_mapper::sptr stepped_mapper::make(int points, int strength, int length, int modulus,
                                          const std::string &side, bool square)
{
    return gnuradio::make_block_sptr<stepped_mapper_impl>(
        stepped_config(points, strength, length, modulus, side, square));
}

} // namespace gr::codedmod
