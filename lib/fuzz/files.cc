// SPDX-License-Identifier: GPL-3.0-or-later
/* What comes from the user's files and settings, and what goes into the output. */

#include "target.h"

#include <codedmod/diversity.h>
#include <codedmod/multilevel.h>
#include <codedmod/pattern.h>
#include <codedmod/resampler.h>
#include <codedmod/samples.h>

namespace fuzz
{

static const target sample_formats("sample_formats", [](input &in) {
    cm_sample_format format;
    if (cm_sample_format_parse(in.ConsumeRandomLengthString().c_str(), &format, nullptr) != CM_OK)
        return false;
    const size_t stride = format.width * format.numbers;
    samples decoded(in.ConsumeIntegralInRange(1, 40));
    bytes stored = take(in, decoded.size() * stride);
    cm_samples_decode(&format, stored.data(), stride, decoded.data(), decoded.size());
    cm_sample_format_parse(in.PickValueInArray({"cf32_le", "ci16_le", "ci8"}), &format, nullptr);
    stored.resize(decoded.size() * 2 * format.width);
    cm_samples_encode(&format, decoded.data(), stored.data(), decoded.size());
    return true;
});

static const target test_patterns("test_patterns", [](input &in) {
    const bool transport_stream = in.ConsumeBool();
    const auto source = cm::create(cm_pattern_source_create, cm_pattern_source_destroy,
                                   size_t{in.ConsumeIntegral<uint16_t>()}, transport_stream);
    const auto checker =
        cm::create(cm_pattern_checker_create, cm_pattern_checker_destroy, transport_stream);
    bytes sent(2000);
    cm_pattern_source_read(source.get(), sent.data(), sent.size());
    while (in.remaining_bytes()) {
        const size_t start = in.ConsumeIntegralInRange<size_t>(0, sent.size() - 1);
        sent[start] ^= in.ConsumeIntegral<uint8_t>();
        cm_pattern_checker_write(checker.get(), &sent[start],
                                 in.ConsumeIntegralInRange<size_t>(0, sent.size() - start));
    }
    const cm_pattern_totals totals = cm_pattern_checker_read(checker.get());
    if (totals.block_errors > totals.blocks || totals.bit_errors > totals.bits)
        std::abort();
    return true;
});

static const target sample_rates("sample_rates", [](input &in) {
    cm_resampler_config config{0, 8e6, 0.9};
    in.ConsumeData(&config.input_rate, sizeof config.input_rate);
    const auto resampler = cm::create(cm_resampler_create, cm_resampler_destroy, &config);
    samples signal(in.ConsumeIntegralInRange(1, 300)), output(300);
    cm_resampler_write(resampler.get(), signal.data(), signal.size());
    cm_resampler_finish(resampler.get());
    cm_resampler_read(resampler.get(), output.data(), output.size());
    return true;
});

static const target multilevel_codes("multilevel_codes", [](input &in) {
    const std::string constellation = in.ConsumeRandomLengthString(),
                      levels = in.ConsumeRandomLengthString();
    const cm_multilevel_config config{constellation.c_str(), levels.c_str(), CM_ERASURES_RETRIES,
                                      0};
    const auto codec = cm::create(cm_multilevel_create, cm_multilevel_destroy, &config);
    const bytes sent = take(in, cm_multilevel_block_bytes(codec.get()));
    bytes received(sent.size());
    samples points(cm_multilevel_block_points(codec.get()));
    cm_multilevel_encode(codec.get(), sent.data(), points.data());
    cm_multilevel_decode(codec.get(), points.data(), nullptr, received.data());
    require(received == sent);
    in.ConsumeData(points.data(), points.size() * sizeof(cm_complex));
    cm_multilevel_decode(codec.get(), points.data(), nullptr, received.data());
    return true;
});

static const target code_books("code_books", [](input &in) {
    const int antennas = in.ConsumeIntegralInRange(1, 5);
    const size_t count = in.ConsumeIntegralInRange(1, 260);
    samples words(count * antennas);
    in.ConsumeData(words.data(), words.size() * sizeof(cm_complex));
    cm_diversity_code code;
    if (cm_diversity_code_own(words.data(), count, antennas, &code, nullptr) != CM_OK)
        return false;
    require(size_t{1} << code.bits == count && code.hamming_distance >= 2);
    return true;
});

static const target stream_pieces("stream_pieces", [](input &in) {
    const auto joiner = cm::create(cm_joiner_create, cm_joiner_destroy, 1000);
    bytes output(4096);
    while (in.remaining_bytes() && !cm_joiner_has_output(joiner.get())) {
        const cm_piece piece{in.ConsumeBool(),
                             in.ConsumeIntegral<uint64_t>() >> in.ConsumeIntegralInRange(0, 63),
                             in.ConsumeIntegralInRange<size_t>(0, 1100),
                             in.ConsumeBool(),
                             in.ConsumeBool(),
                             in.ConsumeBool(),
                             in.ConsumeBool()};
        bytes lost(piece.length);
        std::fill_n(lost.begin(), in.ConsumeIntegralInRange<size_t>(0, piece.length), 1);
        cm_joiner_write(joiner.get(), &piece, take(in, piece.length).data(), lost.data());
        for (int i = 0; i < most_reads; i++)
            cm_joiner_read(joiner.get(), output.data(), output.size());
    }
    cm_joiner_finish(joiner.get());
    cm_joiner_read(joiner.get(), output.data(), output.size());
    return cm_joiner_get_totals(joiner.get())->bytes_good > 0;
});

static const target transport_streams("transport_streams", [](input &in) {
    const cm_splitter_config config{
        in.ConsumeIntegralInRange<size_t>(1, 2000), true, false, in.ConsumeBool(), 0, 1e6};
    const auto splitter = cm::create(cm_splitter_create_with, cm_splitter_destroy, &config);
    uint64_t written = 0, sent = 0;
    cm_piece piece{};
    for (bytes next; !piece.last;) {
        if (next.empty() && in.remaining_bytes()) {
            next = take(in, in.ConsumeIntegralInRange(0, 12));
            next.resize(in.ConsumeBool() ? 188 : in.ConsumeIntegralInRange(1, 210));
            next[0] = in.ConsumeBool() ? 0x47 : next[0];
        }
        const size_t taken = cm_splitter_write(splitter.get(), next.data(), next.size());
        next.erase(next.begin(), next.begin() + long(taken));
        written += taken;
        if (next.empty() && !in.remaining_bytes())
            cm_splitter_finish(splitter.get());
        cm_splitter_advance(splitter.get(), 1);
        sent += cm_splitter_read(splitter.get(), &piece) ? piece.length : 0;
    }
    require(cm_splitter_get_status(splitter.get())->bytes_skipped <= written);
    return sent > 0;
});

} // namespace fuzz
