// SPDX-License-Identifier: GPL-3.0-or-later
/* gr-fec's cc_encoder, decoded by our FECAPI object and by cc_decoder, frame by frame. */

#include "bench.h"

#include <gnuradio/codedmod/fec.h>
#include <gnuradio/fec/cc_decoder.h>
#include <gnuradio/fec/cc_encoder.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace bench::fecapi
{

constexpr size_t bit_count = 1 << 20;

struct frames {
    frames(int frame_bits, cc_mode_t mode) : count(bit_count / frame_bits)
    {
        std::mt19937 random(1);
        std::normal_distribution<float> noise(0, std::pow(10.f, -3.f / 20)); // Eb/N0 3 dB
        const auto encoder = gr::fec::code::cc_encoder::make(frame_bits, 7, 2, {79, 109}, 0, mode);
        data = random_bytes(random, (count + 1) * frame_bits); // both decoders read ahead
        for (uint8_t &bit : data)
            bit &= 1;
        std::vector<uint8_t> word(encoder->get_output_size());
        for (size_t frame = 0; frame <= count; frame++) {
            encoder->generic_work(&data[frame * frame_bits], word.data());
            for (const uint8_t bit : word) {
                const float level = 128 + 48 * ((bit ? 1.f : -1.f) + noise(random));
                soft.push_back(uint8_t(std::lround(std::clamp(level, 0.f, 255.f))));
            }
        }
        decoded.resize(count * frame_bits);
    }

    void decode(gr::fec::generic_decoder &decoder)
    {
        for (size_t frame = 0; frame < count; frame++)
            decoder.generic_work(&soft[frame * decoder.get_input_size()],
                                 &decoded[frame * decoder.get_output_size()]);
    }

    double error_rate(gr::fec::generic_decoder &decoder)
    {
        decode(decoder);
        size_t errors = 0;
        for (size_t at = 0; at < decoded.size(); at++)
            errors += decoded[at] != data[at];
        return double(errors) / double(decoded.size());
    }

    const size_t count;
    std::vector<uint8_t> data, soft, decoded;
};

template <int frame_bits, cc_mode_t mode>
static workload decoding()
{
    const auto signal = std::make_shared<frames>(frame_bits, mode);
    const auto ours = gr::codedmod::fec_viterbi_decoder(frame_bits, {79, 109}, mode);
    const auto theirs = gr::fec::code::cc_decoder::make(frame_bits, 7, 2, {79, 109}, 0, -1, mode);
    const double our_rate = signal->error_rate(*ours), their_rate = signal->error_rate(*theirs);
    std::fprintf(stderr, "fecapi: bit error rate %.2e, and gr-fec's %.2e\n", our_rate, their_rate);
    require(their_rate < 1e-3, "gr-fec did not decode");
    require(our_rate <= 1.1 * their_rate, "the Viterbi object makes more errors than gr-fec");
    return {double(signal->decoded.size()), [=] { signal->decode(*ours); }, "gr-fec cc_decoder",
            [=] { signal->decode(*theirs); }};
}

static const entry streaming("fecapi viterbi, streaming, 4096 bits", "ns/bit",
                             decoding<4096, CC_STREAMING>);
static const entry terminated("fecapi viterbi, terminated, 4096 bits", "ns/bit",
                              decoding<4096, CC_TERMINATED>);
static const entry usual("fecapi viterbi, streaming, 2048 bits", "ns/bit",
                         decoding<2048, CC_STREAMING>);
static const entry packet("fecapi viterbi, terminated, 800 bits", "ns/bit",
                          decoding<800, CC_TERMINATED>);

} // namespace bench::fecapi
