// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/viterbi_decoder.h>

#include <codedmod/convolutional.h>

#include "coding/code_rate.h"
#include "common/stage.h"

namespace gr::codedmod
{

class viterbi_decoder_impl : public stage<viterbi_decoder, int8_t, uint8_t>
{
public:
    explicit viterbi_decoder_impl(const std::string &code_rate)
        : block("viterbi_decoder", stream_of<int8_t>(), stream_of<uint8_t>()),
          kernel_(cm_viterbi_create, cm_viterbi_destroy, code_rate)
    {
        const punctured_stretch stretch(code_rate);
        carry_tags(stretch.code_bits, stretch.bytes);
    }

private:
    size_t needed() const override { return !cm_viterbi_has_output(kernel_.get()); }

    void process(input &in, output &out, bool ended) override
    {
        do {
            in.advance(cm_viterbi_write(kernel_.get(), in.next, in.left));
            if (ended && !in.left)
                cm_viterbi_finish(kernel_.get());
            out.advance(cm_viterbi_read(kernel_.get(), out.next, out.left));
        } while (in.left && out.left);
    }

    /** So that the two ends agree again on where a byte starts. */
    void resume() override { reset(); }

    void reset() override { kernel_.renew(); }

    renewable<cm_viterbi> kernel_;
};

viterbi_decoder::sptr viterbi_decoder::make(const std::string &code_rate)
{
    return gnuradio::make_block_sptr<viterbi_decoder_impl>(code_rate);
}

} // namespace gr::codedmod
