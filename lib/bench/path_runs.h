// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bench.h"

#include <codedmod/path_code.h>

namespace bench::path
{

using samples = std::vector<cm_complex>;

/** The channel 0.407, 0.815, 0.407 over its first tap, and then weak echoes. */
inline samples echoes(size_t count)
{
    samples taps{0.815f / 0.407f, 1};
    while (taps.size() < count)
        taps.push_back(std::polar(0.1f, float(taps.size())));
    return taps;
}

/** What arrives from `points`, after silence. */
inline samples through_channel(std::mt19937 &random, samples points, const samples &taps)
{
    std::normal_distribution<float> noise(0, 0.04f); // 33 dB, so that even one path holds on
    for (size_t n = points.size(); n--;) {
        for (size_t k = 1; k <= std::min(n, taps.size()); k++)
            points[n] += taps[k - 1] * points[n - k];
        points[n] += cm_complex{noise(random), noise(random)};
    }
    return points;
}

/** Coded 32-cross in runs of 100 bytes, with no peer. */
inline workload decoding(int paths, size_t tap_count)
{
    constexpr size_t run_bytes = 100, run_count = 32;
    const cm_path_decoder_config config{{"32cross", true, 3}, paths, 0, 0};
    const auto encoder = cm::create(cm_path_encoder_create, cm_path_encoder_destroy, &config.code);
    const std::shared_ptr<cm_path_decoder> decoder =
        cm::create(cm_path_decoder_create, cm_path_decoder_destroy, &config);
    const samples taps = echoes(tap_count);
    cm_path_decoder_set_taps(decoder.get(), taps.data(), taps.size());

    std::mt19937 random(1);
    samples points(cm_path_run_points(&config.code, run_bytes));
    std::vector<std::pair<std::vector<uint8_t>, samples>> runs(run_count);
    for (auto &[data, received] : runs) {
        data = random_bytes(random, run_bytes);
        cm_path_encode(encoder.get(), data.data(), run_bytes, points.data());
        received = through_channel(random, points, taps);
    }
    return {double(run_count * points.size()), [=] {
                std::vector<uint8_t> decoded(run_bytes);
                for (const auto &[data, received] : runs) {
                    cm_path_decoder_start(decoder.get(), run_bytes, nullptr);
                    cm_path_decoder_push(decoder.get(), received.data(), received.size());
                    cm_path_decoder_finish(decoder.get(), decoded.data());
                    require(decoded == data, "the path decoder lost a run");
                }
            }};
}

} // namespace bench::path
