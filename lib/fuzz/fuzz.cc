// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * libFuzzer's entry to everything that reads a length or a setting from the air or from a file.
 * The targets stand behind the checks of each format, which random bytes would never pass.
 */

#include <codedmod/diversity.h>
#include <codedmod/isdbt_transmitter.h>
#include <codedmod/kernel.hpp>
#include <codedmod/multilevel.h>
#include <codedmod/packet.h>
#include <codedmod/samples.h>
#include <codedmod/stepped.h>

#include <fuzzer/FuzzedDataProvider.h>

extern "C" {
#include "isdbt/tmcc.h"
#include "link/service_word.h"
}

namespace
{

using input = FuzzedDataProvider;
using bytes = std::vector<uint8_t>;
using samples = std::vector<cm_complex>;

constexpr int most_reads = 16; // a gap may claim a gigabyte

/** Exactly `count` bytes: those of the input, and then zeros. */
bytes take(input &in, size_t count)
{
    bytes result(count);
    in.ConsumeData(result.data(), count);
    return result;
}

void names_and_codes(input &in)
{
    const std::string first = in.ConsumeRandomLengthString(),
                      second = in.ConsumeRandomLengthString();
    cm_isdbt_settings settings;
    if (cm_isdbt_settings_parse(3, first.c_str(), true, second.c_str(), &settings, nullptr) ==
        CM_OK)
        cm_isdbt_shape_of(&settings, false);
    cm_sample_format format;
    cm_complex sample;
    if (cm_sample_format_parse(first.c_str(), &format, nullptr) == CM_OK)
        cm_samples_decode(&format, take(in, 16).data(), 16, &sample, 1);

    const cm_multilevel_config config{first.c_str(), second.c_str(), CM_ERASURE_RETRIES, 0};
    const auto codec = cm::create(cm_multilevel_create, cm_multilevel_destroy, &config);
    const bytes sent = take(in, cm_multilevel_block_bytes(codec.get()));
    bytes received(sent.size());
    samples points(cm_multilevel_block_points(codec.get()));
    cm_multilevel_encode(codec.get(), sent.data(), points.data());
    cm_multilevel_decode(codec.get(), points.data(), nullptr, received.data());
    if (received != sent)
        abort();
}

void stream_pieces(input &in)
{
    const auto joiner = cm::create(cm_joiner_create, cm_joiner_destroy, 1000);
    bytes output(4096);
    while (in.remaining_bytes() && !cm_joiner_has_output(joiner.get())) {
        const cm_piece piece{
            in.ConsumeBool(), in.ConsumeIntegral<uint64_t>() >> in.ConsumeIntegralInRange(0, 63),
            in.ConsumeIntegralInRange<size_t>(0, 1100), in.ConsumeBool(), in.ConsumeBool()};
        bytes lost(piece.length);
        std::fill_n(lost.begin(), in.ConsumeIntegralInRange<size_t>(0, piece.length), 1);
        cm_joiner_write(joiner.get(), &piece, bytes(piece.length, 0x47).data(), lost.data());
        for (int i = 0; i < most_reads; i++)
            cm_joiner_read(joiner.get(), output.data(), output.size());
    }
    cm_joiner_finish(joiner.get());
    cm_joiner_read(joiner.get(), output.data(), output.size());
}

void link_service_words(input &in)
{
    static const auto decoder = cm::create(cm_link_decoder_create, cm_link_decoder_destroy);
    static const samples points(CM_LINK_CARRIERS);
    static const std::vector<float> weights(CM_LINK_CARRIERS);
    cm_link_service service;
    if (cm_link_service_parse(take(in, LINK_SERVICE_BYTES).data(), &service) != CM_OK)
        return;
    const auto unpacker = cm::create(cm_link_unpacker_create, cm_link_unpacker_destroy);
    const auto pass_on = [&] {
        bytes output(CM_LINK_MAX_FRAME_BYTES);
        while (const cm_link_frame *frame = cm_link_decoder_read(decoder.get())) {
            if (!cm_link_unpacker_has_output(unpacker.get()))
                cm_link_unpacker_write(unpacker.get(), frame);
            for (int i = 0; i < most_reads; i++)
                cm_link_unpacker_read(unpacker.get(), i % 2, output.data(), output.size());
        }
    };
    while (!cm_link_decoder_start(decoder.get(), &service))
        pass_on();
    for (int symbol = 0; symbol < CM_LINK_PAYLOAD_SYMBOLS; symbol++)
        cm_link_decoder_symbol(decoder.get(), points.data(), weights.data());
    pass_on();
}

void burst_headers(input &in)
{
    static const cm_packet_demodulator_config usual{};
    static const auto packet =
        cm::create(cm_packet_demodulator_create, cm_packet_demodulator_destroy, &usual);
    static const auto diversity =
        cm::create(cm_diversity_demodulator_create, cm_diversity_demodulator_destroy, 1, nullptr);
    static const auto stepped =
        cm::create(cm_stepped_demodulator_create, cm_stepped_demodulator_destroy, nullptr);
    static const auto packer = cm::create(cm_burst_packer_create, cm_burst_packer_destroy);

    cm_burst burst{};
    cm_burst_header &header = burst.header;
    header = {0,
              in.ConsumeBool(),
              in.ConsumeIntegralInRange<size_t>(0, 300),
              in.ConsumeIntegralInRange(0U, 3U),
              in.ConsumeIntegral<uint16_t>(),
              in.ConsumeIntegralInRange(1U, 4U),
              in.ConsumeIntegralInRange<size_t>(0, 4000)};
    burst.samples =
        in.ConsumeIntegralInRange<size_t>(0, 2 * (header.symbols + CM_BURST_LEAD_SAMPLES));
    burst.channel.noise = in.ConsumeProbability<float>();
    burst.channel.taps[in.ConsumeIntegralInRange(0, 2 * CM_BURST_CHANNEL_SYMBOLS - 1)] =
        in.ConsumeFloatingPointInRange(-9.F, 9.F);
    samples signal(burst.samples + 1);
    for (cm_complex &sample : signal)
        sample = {float(in.ConsumeIntegral<int8_t>()), float(in.ConsumeIntegral<int8_t>())};

    bytes payload(header.bytes + 1);
    const cm_complex *antennas[] = {signal.data()};
    const cm_burst_quality *quality;
    cm_packet_demodulate(packet.get(), &burst, signal.data(), payload.data(), &quality);
    cm_diversity_demodulate(diversity.get(), &burst, antennas, payload.data(), &quality);
    cm_stepped_demodulate(stepped.get(), &burst, signal.data(), payload.data(), &quality);
    cm_piece piece;
    cm_burst_unpack(packer.get(), &header, payload.data(), &piece);
}

void isdbt_tmcc(input &in)
{
    bytes bits = take(in, TMCC_DATA_BITS);
    for (uint8_t &bit : bits)
        bit &= 1;
    cm_isdbt_tmcc tmcc{};
    if (cm_isdbt_tmcc_parse(bits.data(), in.ConsumeIntegralInRange(1, 3),
                            4 << in.ConsumeIntegralInRange(0, 3), &tmcc) != CM_OK)
        return;
    for (const cm_isdbt_settings *settings : {&tmcc.current, &tmcc.next}) {
        const cm_isdbt_shape shape = cm_isdbt_shape_of(settings, false);
        cm_isdbt_multiplex_order(settings, std::vector<int8_t>(shape.slots).data());
        cm_isdbt_permutation(settings, std::vector<int32_t>(shape.cells).data());
        cm_isdbt_time_delays(settings, true, std::vector<int32_t>(shape.cells).data());
    }
}

/** The input gives the start and the end of each packet, where the headers and trailers are. */
void transport_streams(input &in)
{
    const size_t length = in.ConsumeBool() ? CM_ISDBT_PACKET_BYTES : CM_ISDBT_WORD_BYTES;
    bytes stream;
    while (in.remaining_bytes()) {
        bytes packet(length, 0x47);
        in.ConsumeData(&packet[1], 27);
        in.ConsumeData(&packet[length - 16], 8);
        stream.insert(stream.end(), packet.begin(), packet.end());
    }
    cm_isdbt_multiplexer_config config{{}, nullptr, 0, CM_ISDBT_SAMPLE_RATE};
    bool alarm;
    if (!cm_isdbt_find_iip(stream.data(), stream.size(), &config.settings, &alarm))
        cm_isdbt_settings_parse(1, "1/8", false, "13,qpsk,1/2,0", &config.settings, nullptr);
    const auto multiplexer =
        cm::create(cm_isdbt_multiplexer_create, cm_isdbt_multiplexer_destroy, &config);
    bytes slots(100 * CM_ISDBT_PACKET_BYTES);
    for (size_t done = 0, i = 0; i < most_reads; i++) {
        if (done < stream.size())
            done +=
                cm_isdbt_multiplexer_write(multiplexer.get(), &stream[done], stream.size() - done);
        else
            cm_isdbt_multiplexer_finish(multiplexer.get());
        cm_isdbt_multiplexer_read(multiplexer.get(), slots.data(), 100);
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    constexpr void (*targets[])(input &) = {names_and_codes, stream_pieces, link_service_words,
                                            burst_headers,   isdbt_tmcc,    transport_streams};
    if (!size)
        return 0;
    input in(data + 1, size - 1);
    try {
        targets[data[0] % std::size(targets)](in);
    } catch (const std::invalid_argument &) { // a refusal is a right answer
    }
    return 0;
}
