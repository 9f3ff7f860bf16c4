// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/rs_decoder.h>

#include <codedmod/kernel.hpp>
#include <codedmod/rs.h>

#include "coding/word_decoder.h"

namespace gr::codedmod
{

class rs_decoder_impl : public word_decoder<rs_decoder, uint8_t, uint8_t>
{
public:
    rs_decoder_impl(const cm_rs_config &config, cm::kernel<cm_rs> kernel)
        : block("rs_decoder", inputs(), stream_of<uint8_t>()),
          word_decoder(config.length, config.data_length, "corrected"), config_(config),
          kernel_(std::move(kernel))
    {
    }

private:
    long decode(const uint8_t *received, const uint8_t *erased, uint8_t *data) override
    {
        uint8_t word[UINT8_MAX], erasures[UINT8_MAX];
        size_t erasure_count = 0;
        for (int i = 0; erased && i < config_.length; i++)
            if (erased[i])
                erasures[erasure_count++] = uint8_t(i);
        std::copy_n(received, config_.length, word);
        const int changed =
            cm_rs_decode(kernel_.get(), word, erased ? erasures : nullptr, erasure_count);
        std::copy_n(word, config_.data_length, data);
        return std::max(changed, -1);
    }

    const cm_rs_config config_;
    cm::kernel<cm_rs> kernel_;
};

rs_decoder::sptr rs_decoder::make(int length, int data_length, int symbol_bits,
                                  int field_polynomial, int first_root)
{
    const cm_rs_config config{length, data_length, symbol_bits, field_polynomial, first_root};
    return gnuradio::make_block_sptr<rs_decoder_impl>(
        config, cm::create(cm_rs_create, cm_rs_destroy, &config));
}

} // namespace gr::codedmod
