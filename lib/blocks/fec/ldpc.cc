// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * The multilevel code "ldpc(n,k)" on BPSK. Its word starts with the data, which zeros fill up to k;
 * those zeros are not sent.
 */

#include <codedmod/kernel.hpp>
#include <codedmod/multilevel.h>

#include "fec/block_objects.h"

#include <cmath>

namespace gr::codedmod
{

class ldpc_words
{
public:
    static constexpr const char *name = "codedmod_ldpc";
    int data_bytes, data_bits, word_bits;

    ldpc_words(int frame_bits, double code_rate)
        : data_bits(frame_bits), kernel_(create(frame_bits, code_rate)),
          points_(cm_multilevel_block_points(kernel_.get()))
    {
        data_bytes = int(cm_multilevel_block_bytes(kernel_.get()));
        unsent_ = 8 * data_bytes - data_bits;
        word_bits = int(points_.size()) - unsent_;
    }

    void encode(const uint8_t *bytes, uint8_t *bits)
    {
        cm_multilevel_encode(kernel_.get(), bytes, points_.data());
        for (int i = 0; i < word_bits; i++)
            bits[i] = points_[place_of(i)].real() < 0;
    }

    void decode(const float *soft, uint8_t *bytes)
    {
        float largest = 0;
        for (int i = 0; i < word_bits; i++) {
            points_[place_of(i)] = -soft[i];
            if (std::isfinite(soft[i]))
                largest = std::max(largest, std::abs(soft[i]));
        }
        std::fill_n(points_.begin() + data_bits, unsent_, largest);
        cm_multilevel_decode(kernel_.get(), points_.data(), nullptr, bytes);
    }

private:
    /* As docs/multilevel.md gives them for ldpc(n,k). */
    static constexpr int circulant_bits = 96, bch_bits = 120, least_circulants = 8,
                         most_bits = 32640;

    static cm::kernel<cm_multilevel> create(int frame_bits, double code_rate)
    {
        if (!(code_rate >= 0.25 && code_rate <= 0.9))
            throw cm::parameter_error("code_rate", "code_rate must be 0.25 to 0.9");
        const int longest = int((most_bits - 2 * circulant_bits) * code_rate);
        if (frame_bits < 8 || frame_bits > longest || frame_bits % 8)
            throw cm::parameter_error("frame_bits", "frame_bits must be a multiple of 8, up to " +
                                                        std::to_string(longest) +
                                                        " at this code_rate");
        const int k =
            (frame_bits + bch_bits + circulant_bits - 1) / circulant_bits * circulant_bits;
        const double checks = frame_bits / code_rate - frame_bits - bch_bits;
        const int circulants =
            std::max(least_circulants, int(std::lround(checks / circulant_bits)));
        const std::string levels = "ldpc(" + std::to_string(k + circulants * circulant_bits) + "," +
                                   std::to_string(k) + ")";
        const cm_multilevel_config config{"bpsk", levels.c_str(), CM_ERASURES_NONE, 0};
        return cm::create(cm_multilevel_create, cm_multilevel_destroy, &config);
    }

    int place_of(int sent_bit) const
    {
        return sent_bit < data_bits ? sent_bit : sent_bit + unsent_;
    }

    cm::kernel<cm_multilevel> kernel_;
    std::vector<cm_complex> points_;
    int unsent_;
};

fec::generic_encoder::sptr fec_ldpc_encoder(int frame_bits, double code_rate)
{
    return std::make_shared<block_object_encoder<ldpc_words>>(ldpc_words(frame_bits, code_rate));
}

fec::generic_decoder::sptr fec_ldpc_decoder(int frame_bits, double code_rate)
{
    return std::make_shared<block_object_decoder<ldpc_words>>(ldpc_words(frame_bits, code_rate));
}

} // namespace gr::codedmod
