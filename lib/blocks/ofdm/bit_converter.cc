// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/bit_converter.h>

#include <codedmod/kernel.hpp>
#include <codedmod/predemapper.h>

#include "common/stream.h"

namespace gr::codedmod
{

class bit_converter_impl : public restartable<bit_converter>
{
public:
    explicit bit_converter_impl(const cm_bit_converter_config &config)
        : block("bit_converter", stream_of<uint16_t>(), stream_of<int8_t>()),
          kernel_(cm::create(cm_bit_converter_create, cm_bit_converter_destroy, &config))
    {
        set_output_multiple(int(config.cell_bits));
        set_relative_rate(uint64_t{config.cell_bits}, uint64_t{1});
        carry_tags(1, config.cell_bits);
    }

private:
    void forecast(int room, gr_vector_int &required) override
    {
        required[0] = room / output_multiple();
    }

    int general_work(int room, gr_vector_int &, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        cm_bit_converter_run(kernel_.get(), static_cast<const uint16_t *>(inputs[0]),
                             room / output_multiple(), static_cast<int8_t *>(outputs[0]));
        move_tags(room / output_multiple());
        consume_each(room / output_multiple());
        return room;
    }

    cm::kernel<cm_bit_converter> kernel_;
};

bit_converter::sptr bit_converter::make(int cell_bits, int word_bits, bool three_bit)
{
    return gnuradio::make_block_sptr<bit_converter_impl>(
        cm_bit_converter_config{unsigned(cell_bits), unsigned(word_bits), three_bit});
}

} // namespace gr::codedmod
