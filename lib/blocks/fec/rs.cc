// SPDX-License-Identifier: GPL-3.0-or-later
#include <codedmod/kernel.hpp>
#include <codedmod/rs.h>

#include "fec/block_objects.h"

namespace gr::codedmod
{

class rs_words
{
    cm::kernel<cm_rs> kernel_; // first, since it checks the sizes

public:
    static constexpr const char *name = "codedmod_rs";
    const int data_bytes, data_bits, word_bits;

    explicit rs_words(const cm_rs_config &config)
        : kernel_(cm::create(cm_rs_create, cm_rs_destroy, &config)), data_bytes(config.data_length),
          data_bits(8 * config.data_length), word_bits(8 * config.length)
    {
    }

    void encode(const uint8_t *bytes, uint8_t *bits)
    {
        uint8_t word[UINT8_MAX];
        cm_rs_encode(kernel_.get(), bytes, word);
        unpack_bits(word, word_bits, bits);
    }

    void decode(const float *soft, uint8_t *bytes)
    {
        uint8_t word[UINT8_MAX] = {};
        pack_bits(soft, word_bits, word);
        cm_rs_decode(kernel_.get(), word, nullptr, 0);
        std::copy_n(word, data_bytes, bytes);
    }
};

fec::generic_encoder::sptr fec_rs_encoder(int length, int data_length, int field_polynomial,
                                          int first_root)
{
    return std::make_shared<block_object_encoder<rs_words>>(
        rs_words({length, data_length, 8, field_polynomial, first_root}));
}

fec::generic_decoder::sptr fec_rs_decoder(int length, int data_length, int field_polynomial,
                                          int first_root)
{
    return std::make_shared<block_object_decoder<rs_words>>(
        rs_words({length, data_length, 8, field_polynomial, first_root}));
}

} // namespace gr::codedmod
