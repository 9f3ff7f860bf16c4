// SPDX-License-Identifier: GPL-3.0-or-later
#include "bench.h"

#include <codedmod/stepped.h>

#include <gnuradio/block_detail.h>
#include <gnuradio/digital/constellation_decoder_cb.h>

#include <numeric>

namespace bench::stepped
{

constexpr size_t words = 64, bytes = 239 * words, symbols = 255 * words;

/** The default code, and points at Es/N0 30.2 dB, where one word in seven needs correcting. */
struct trial {
    explicit trial(bool square)
    {
        const cm_stepped_config config{256, square, {8, 2, 255}, CM_STEPPED_SIDE_ALTERNATING};
        codec = cm::create(cm_stepped_codec_create, cm_stepped_codec_destroy, &config);
        std::mt19937 random(1);
        data = random_bytes(random, bytes);
        side = random_bytes(random, 2 * words);
        encode();
        std::normal_distribution<float> noise(0, std::sqrt(0.5f * std::pow(10.f, -3.02f)));
        for (cm_complex &point : points)
            point += cm_complex(noise(random), noise(random));
    }

    void encode()
    {
        cm_stepped_codec_encode(codec.get(), data.data(), bytes, side.data(), points.data());
    }

    void decode()
    {
        cm_stepped_codec_decode(codec.get(), points.data(), bytes, heard.data(), side.data(),
                                &counts);
    }

    std::shared_ptr<cm_stepped_codec> codec;
    std::vector<uint8_t> data, side, heard = std::vector<uint8_t>(symbols);
    std::vector<cm_complex> points = std::vector<cm_complex>(symbols);
    cm_stepped_counts counts{};
};

/** The stock block with the faster of GNU Radio's decision makers, which looks up a sector. */
static batch stock_decoder()
{
    std::vector<uint16_t> labels(256);
    std::iota(labels.begin(), labels.end(), 0);
    std::vector<cm_complex> points(256);
    const auto square =
        cm::create(cm_stepped_constellation_create, cm_stepped_constellation_destroy, 256, true);
    cm_stepped_map(square.get(), labels.data(), 256, points.data());
    const float width = 2 / std::sqrt(170.f);
    const auto constellation = gr::digital::constellation_rect::make(
        points, {}, 4, 16, 16, width, width, gr::digital::constellation::NO_NORMALIZATION);
    const auto state = std::make_shared<trial>(true);
    const auto decoder = gr::digital::constellation_decoder_cb::make(constellation);
    decoder->set_detail(gr::make_block_detail(0, 0)); // with no inputs, there is nothing to consume
    const auto run = [=] {
        gr_vector_int available{int(symbols)};
        gr_vector_const_void_star inputs{state->points.data()};
        gr_vector_void_star outputs{state->heard.data()};
        decoder->general_work(int(symbols), available, inputs, outputs);
    };
    run();
    require(std::inner_product(&state->data[0], &state->data[239], state->heard.begin(), 0,
                               std::plus<>(), std::equal_to<>()) > 230,
            "the stock decoder gives wrong labels");
    return run;
}

static workload encoding()
{
    return {symbols, [state = std::make_shared<trial>(false)] { state->encode(); }};
}

static workload decoding()
{
    const auto state = std::make_shared<trial>(false);
    state->decode();
    require(state->counts.corrections &&
                std::equal(state->data.begin(), state->data.end(), state->heard.begin()),
            "wrong data");
    return {symbols, [=] { state->decode(); }, "constellation_decoder_cb, uncoded",
            stock_decoder()};
}

static const entry encode("stepped 256 encode", "ns/symbol", encoding);
static const entry decode("stepped 256 decode", "ns/symbol", decoding);

} // namespace bench::stepped
