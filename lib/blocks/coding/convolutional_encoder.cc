// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/convolutional_encoder.h>

#include <codedmod/convolutional.h>

#include "coding/code_rate.h"
#include "common/stage.h"

namespace gr::codedmod
{

class convolutional_encoder_impl : public stage<convolutional_encoder, uint8_t, uint8_t>
{
public:
    explicit convolutional_encoder_impl(const std::string &code_rate)
        : block("convolutional_encoder", stream_of<uint8_t>(), stream_of<uint8_t>()),
          stage(most_bits_of_a_byte),
          kernel_(cm_convolutional_encoder_create, cm_convolutional_encoder_destroy, code_rate)
    {
        const punctured_stretch stretch(code_rate);
        carry_tags(stretch.bytes, stretch.code_bits);
    }

private:
    static constexpr size_t most_bits_of_a_byte = 16;

    size_t needed() const override { return 1; }

    void process(input &in, output &out, bool) override
    {
        const size_t count = std::min(in.left, out.left / most_bits_of_a_byte);
        out.advance(cm_convolutional_encode(kernel_.get(), in.advance(count), count, out.next));
    }

    /** So that the two ends agree again on where a byte starts. */
    void resume() override { reset(); }

    void reset() override { kernel_.renew(); }

    renewable<cm_convolutional_encoder> kernel_;
};

convolutional_encoder::sptr convolutional_encoder::make(const std::string &code_rate)
{
    return gnuradio::make_block_sptr<convolutional_encoder_impl>(code_rate);
}

} // namespace gr::codedmod
