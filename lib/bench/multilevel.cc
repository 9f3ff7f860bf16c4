// SPDX-License-Identifier: GPL-3.0-or-later
#include "bench.h"

#include <codedmod/multilevel.h>

namespace bench::multilevel
{

constexpr size_t batch_points = 100'000;
constexpr cm_multilevel_config classic{"qpsk", "3*rs(40,30) rs(120,110)", CM_ERASURES_RETRIES, 0};
constexpr cm_multilevel_config dense{
    "64qam", "3*rs(40,24) rs(120,104) rs(120,112) rs(120,116) uncoded uncoded", CM_ERASURES_RETRIES,
    0};
constexpr cm_multilevel_config ldpc8{"qpsk-gray", "ldpc(17280,13536) ldpc(17280,13536)",
                                     CM_ERASURES_RETRIES, 0};

/** Random blocks, and room for their points. */
struct blocks {
    explicit blocks(const cm_multilevel_config &config)
        : codec(cm::create(cm_multilevel_create, cm_multilevel_destroy, &config))
    {
    }

    void encode()
    {
        for (size_t i = 0; i < block_count; i++)
            cm_multilevel_encode(codec.get(), &data[i * size], &points[i * length]);
    }

    void decode()
    {
        for (size_t i = 0; i < block_count; i++)
            cm_multilevel_decode(codec.get(), &points[i * length], nullptr, &data[i * size]);
    }

    std::mt19937 random{1};
    std::shared_ptr<cm_multilevel> codec;
    size_t length = cm_multilevel_block_points(codec.get());
    size_t size = cm_multilevel_block_bytes(codec.get());
    size_t block_count = batch_points / length;
    std::vector<uint8_t> data = random_bytes(random, block_count *size);
    std::vector<cm_complex> points = std::vector<cm_complex>(block_count * length);
};

static workload encoding(const cm_multilevel_config &config)
{
    blocks b(config);
    return {double(b.points.size()), [b]() mutable { b.encode(); }};
}

static workload decoding(const cm_multilevel_config &config, double cn_db, bool lossless)
{
    blocks b(config);
    b.encode();
    std::normal_distribution<float> normal(0, std::sqrt(std::pow(10, -cn_db / 10) / 2));
    for (cm_complex &point : b.points)
        point += cm_complex{normal(b.random), normal(b.random)};
    const std::vector<uint8_t> sent = b.data;
    b.decode();
    require(!lossless || b.data == sent, "the multilevel decoder lost a block");
    return {double(b.points.size()), [b]() mutable { b.decode(); }};
}

static const entry entries[] = {
    {"multilevel classic encode", "ns/point", [] { return encoding(classic); }},
    {"multilevel classic decode, C/N 20 dB", "ns/point",
     [] { return decoding(classic, 20, true); }},
    {"multilevel classic decode, C/N 9 dB", "ns/point", [] { return decoding(classic, 9, true); }},
    {"multilevel classic decode, C/N 7 dB", "ns/point", [] { return decoding(classic, 7, false); }},
    {"multilevel classic decode, noise", "ns/point", [] { return decoding(classic, -40, false); }},
    {"multilevel ldpc-8 decode, C/N 6 dB", "ns/point", [] { return decoding(ldpc8, 6, true); }},
    {"multilevel 64qam encode", "ns/point", [] { return encoding(dense); }},
    {"multilevel 64qam decode, C/N 21 dB", "ns/point", [] { return decoding(dense, 21, true); }},
};

} // namespace bench::multilevel
