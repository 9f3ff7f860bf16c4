// SPDX-License-Identifier: GPL-3.0-or-later
#include "bench.h"

#include <codedmod/diversity.h>

namespace bench::diversity
{

static workload detecting()
{
    constexpr size_t words = 4096;
    cm_diversity_code code;
    cm_diversity_code_named("8psk", 2, &code, nullptr);
    const std::shared_ptr<cm_diversity_detector> detector =
        cm::create(cm_diversity_detector_create, cm_diversity_detector_destroy, 1);
    std::mt19937 random(1);
    std::normal_distribution<float> normal;
    const std::vector<uint8_t> sent = random_bytes(random, words);
    std::vector<cm_complex> received(2 * words), gains(2 * words);
    cm_diversity_map(&code, sent.data(), words, received.data());
    for (size_t i = 0; i < gains.size(); i++)
        received[i] *= gains[i] = {normal(random), normal(random)};
    const auto run = [=] {
        std::vector<uint8_t> labels(words);
        const cm_complex *const rows[] = {received.data(), gains.data()};
        cm_diversity_detect(detector.get(), &code, &rows[0], &rows[1], words, labels.data());
        return labels;
    };
    require(std::equal(sent.begin(), sent.end(), run().begin(),
                       [](int a, int b) { return a % 8 == b; }),
            "wrong labels");
    return {words, run};
}

static const entry eight_psk("diversity 8psk detect", "ns/word", detecting);

} // namespace bench::diversity
