// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/*
 * FECAPI objects for a block code, which has `data_bits`, `word_bits`, encode(bytes, bits) and
 * decode(soft, bytes). gr-fec's tagged and async blocks find a packet's length from rate() alone,
 * so a packet is always whole words.
 */

#include <gnuradio/codedmod/fec.h>

#include <algorithm>

namespace gr::codedmod
{

/** Highest bit first. `bytes` must be clear. */
template <typename Bit>
void pack_bits(const Bit *bits, size_t count, uint8_t *bytes)
{
    for (size_t i = 0; i < count; i++)
        bytes[i / 8] |= uint8_t((bits[i] > 0) << (7 - i % 8));
}

inline void unpack_bits(const uint8_t *bytes, size_t count, uint8_t *bits)
{
    for (size_t i = 0; i < count; i++)
        bits[i] = bytes[i / 8] >> (7 - i % 8) & 1;
}

template <typename Code>
class block_object_encoder : public fec::generic_encoder
{
public:
    explicit block_object_encoder(Code code)
        : generic_encoder(Code::name), code_(std::move(code)), packet_bits_(code_.data_bits),
          bytes_(code_.data_bytes)
    {
    }

    /**
     * The async encoder allocates rate() times its MTU, and never checks. So this is the ratio for
     * a packet of the default MTU, with its filler.
     */
    double rate() override
    {
        constexpr int mtu_bits = 8 * 1500;
        return (1 + 1e-12) * words_for(mtu_bits) * code_.word_bits / mtu_bits;
    }

    int get_input_size() override { return packet_bits_; }
    int get_output_size() override { return words_for(packet_bits_) * code_.word_bits; }

    bool set_frame_size(unsigned packet_bits) override
    {
        packet_bits_ = int(packet_bits);
        return true;
    }

    void generic_work(void *in, void *out) override
    {
        for (int word = 0; word < words_for(packet_bits_); word++) {
            const int first = word * code_.data_bits;
            std::fill(bytes_.begin(), bytes_.end(), 0);
            pack_bits(static_cast<const uint8_t *>(in) + first,
                      std::min(code_.data_bits, packet_bits_ - first), bytes_.data());
            code_.encode(bytes_.data(), static_cast<uint8_t *>(out) + word * code_.word_bits);
        }
    }

private:
    int words_for(int bits) const { return (bits + code_.data_bits - 1) / code_.data_bits; }

    Code code_;
    int packet_bits_;
    std::vector<uint8_t> bytes_;
};

template <typename Code>
class block_object_decoder : public fec::generic_decoder
{
public:
    explicit block_object_decoder(Code code)
        : generic_decoder(Code::name), code_(std::move(code)), bytes_(code_.data_bytes)
    {
    }

    /** A little high, because gr-fec rounds its products down. */
    double rate() override { return (1 + 1e-12) * code_.data_bits / code_.word_bits; }
    int get_input_size() override { return words_ * code_.word_bits; }
    int get_output_size() override { return words_ * code_.data_bits; }

    bool set_frame_size(unsigned packet_bits) override
    {
        words_ = int(packet_bits) / code_.data_bits;
        return true;
    }

    void generic_work(void *in, void *out) override
    {
        for (int word = 0; word < words_; word++) {
            code_.decode(static_cast<const float *>(in) + word * code_.word_bits, bytes_.data());
            unpack_bits(bytes_.data(), code_.data_bits,
                        static_cast<uint8_t *>(out) + word * code_.data_bits);
        }
    }

private:
    Code code_;
    int words_ = 1;
    std::vector<uint8_t> bytes_;
};

} // namespace gr::codedmod
