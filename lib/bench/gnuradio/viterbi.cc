// SPDX-License-Identifier: GPL-3.0-or-later
#include "bench.h"

#include <codedmod/convolutional.h>

#include <gnuradio/fec/cc_decoder.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace bench::viterbi
{

constexpr size_t frame_bits = 4096, bit_count = 512 * frame_bits;
constexpr size_t tail_bytes = 8; // gr-fec reads ahead

/** One noisy stream at Eb/N0 3 dB, and what each decoder makes of it. */
struct trial {
    trial()
    {
        std::mt19937 random(1);
        data = random_bytes(random, bit_count / 8 + tail_bytes);
        const auto encoder =
            cm::create(cm_convolutional_encoder_create, cm_convolutional_encoder_destroy, "1/2");
        std::vector<uint8_t> bits(16 * data.size());
        cm_convolutional_encode(encoder.get(), data.data(), data.size(), bits.data());
        std::normal_distribution<float> noise(0, std::pow(10.f, -3.f / 20));
        for (const uint8_t bit : bits) {
            const long level = std::lround(48 * ((bit ? 1.f : -1.f) + noise(random)));
            soft.push_back(static_cast<int8_t>(std::clamp(level, -127L, 127L)));
            offset_soft.push_back(static_cast<uint8_t>(soft.back() + 128));
        }
        our_bytes.resize(data.size());
    }

    void run_ours()
    {
        cm_viterbi_reset(ours.get(), "1/2", nullptr);
        for (size_t taken = 0, made = 0; made < our_bytes.size();) {
            taken += cm_viterbi_write(ours.get(), soft.data() + taken, soft.size() - taken);
            if (taken == soft.size())
                cm_viterbi_finish(ours.get());
            made += cm_viterbi_read(ours.get(), &our_bytes[made], our_bytes.size() - made);
        }
    }

    void run_theirs()
    {
        for (size_t first = 0; first < bit_count; first += frame_bits)
            theirs->generic_work(&offset_soft[2 * first], &their_bits[first]);
    }

    static int bit_of(const std::vector<uint8_t> &bytes, size_t at)
    {
        return bytes[at / 8] >> (7 - at % 8) & 1;
    }

    cm::kernel<cm_viterbi> ours = cm::create(cm_viterbi_create, cm_viterbi_destroy, "1/2");
    // 171 and 133 (octal), with their bits reversed
    gr::fec::generic_decoder::sptr theirs =
        gr::fec::code::cc_decoder::make(frame_bits, 7, 2, {79, 109});
    std::vector<uint8_t> data, offset_soft, our_bytes;
    std::vector<int8_t> soft;
    std::vector<uint8_t> their_bits = std::vector<uint8_t>(bit_count);
};

static workload decoding()
{
    const auto t = std::make_shared<trial>();
    t->run_ours();
    t->run_theirs();
    double our_rate = 0, their_rate = 0;
    for (size_t at = 0; at < bit_count; at++) {
        our_rate +=
            (trial::bit_of(t->our_bytes, at) != trial::bit_of(t->data, at)) / double(bit_count);
        their_rate += (t->their_bits[at] != trial::bit_of(t->data, at)) / double(bit_count);
    }
    std::fprintf(stderr, "viterbi: bit error rate %.2e, and gr-fec's %.2e\n", our_rate, their_rate);
    require(their_rate < 1e-3, "gr-fec did not decode");
    require(our_rate <= 1.1 * their_rate, "the Viterbi decoder makes more errors than gr-fec");
    return {bit_count, [t] { t->run_ours(); }, "gr-fec cc_decoder", [t] { t->run_theirs(); }};
}

static const entry rate_half("viterbi, rate 1/2, Eb/N0 3 dB", "ns/bit", decoding);

} // namespace bench::viterbi
