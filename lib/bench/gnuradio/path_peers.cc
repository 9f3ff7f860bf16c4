// SPDX-License-Identifier: GPL-3.0-or-later
#include "path_runs.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/digital/adaptive_algorithm_lms.h>
#include <gnuradio/digital/decision_feedback_equalizer.h>
#include <gnuradio/trellis/viterbi_combined.h>

namespace bench::path
{

/** Random 16-QAM, which carries as many bits as coded 32-cross. */
struct qam_signal {
    explicit qam_signal(size_t count, const samples &taps)
    {
        std::mt19937 random(1);
        labels = random_bytes(random, count);
        for (uint8_t &label : labels)
            sent.push_back(points[label %= 16]);
        received = through_channel(random, sent, taps);
    }

    gr::digital::constellation_sptr constellation = gr::digital::constellation_16qam::make();
    samples points = constellation->points();
    std::vector<uint8_t> labels;
    samples sent, received;
};

/** It filters and adapts as well, and gets a mild channel, on which it must settle. */
static workload beside_equalizer(int paths, size_t tap_count)
{
    workload work = decoding(paths, tap_count);
    const auto count = static_cast<unsigned>(work.items);
    const qam_signal signal(count, {0.4f, 0.2f});
    const auto equalizer = gr::digital::decision_feedback_equalizer::make(
        16, 8, 1, gr::digital::adaptive_algorithm_lms::make(signal.constellation, 0.01f), true,
        {signal.sent.begin(), signal.sent.begin() + 1000});
    work.peer = "gr-digital DFE, 16 + 8 taps";
    work.theirs = [=] {
        samples out(count);
        const int made = equalizer->equalize(signal.received.data(), out.data(), count, count, {0});
        require(made > 0.99 * count && std::abs(out[made - 1] - signal.sent[made - 1]) < 0.3,
                "the stock equaliser did not settle");
    };
    return work;
}

static workload beside_viterbi()
{
    constexpr int run_points = 203;
    workload work = decoding(16, 2);
    const int count = static_cast<int>(work.items);
    const samples taps = echoes(2);
    const qam_signal signal(count, taps);
    samples outputs(16 * 16 * 16); // the newest point is the highest digit
    for (size_t i = 0; i < outputs.size(); i++)
        outputs[i] = signal.points[i / 256] + taps[0] * signal.points[i / 16 % 16] +
                     taps[1] * signal.points[i % 16];
    const auto viterbi = gr::trellis::viterbi_combined_cb::make(
        gr::trellis::fsm(16, 3), run_points, -1, -1, 1, outputs, gr::digital::TRELLIS_EUCLIDEAN);
    viterbi->set_detail(gr::make_block_detail(0, 0)); // for consume_each(), with no scheduler
    work.peer = "gr-trellis, 256 states";
    work.theirs = [=] {
        std::vector<uint8_t> labels(count);
        gr_vector_int available{count};
        gr_vector_const_void_star in{signal.received.data()};
        gr_vector_void_star out{labels.data()};
        viterbi->general_work(count, available, in, out);
        int right = 0;
        for (int i = 0; i < count; i++)
            right += labels[i] == signal.labels[i];
        require(right > 0.95 * count, "gr-trellis did not decode");
    };
    return work;
}

static const entry peer_entries[] = {
    {"path decoder, M = 16, 2 taps", "ns/point", beside_viterbi},
    {"path decoder, M = 1, 8 taps", "ns/point", [] { return beside_equalizer(1, 8); }},
    {"path decoder, M = 4, 8 taps", "ns/point", [] { return beside_equalizer(4, 8); }},
    {"path decoder, M = 16, 8 taps", "ns/point", [] { return beside_equalizer(16, 8); }},
    {"path decoder, M = 64, 8 taps", "ns/point", [] { return beside_equalizer(64, 8); }},
};

} // namespace bench::path
