// SPDX-License-Identifier: GPL-3.0-or-later
#include "target.h"

#include <codedmod/diversity.h>
#include <codedmod/packet.h>
#include <codedmod/stepped.h>

extern "C" {
#include "burst/extent.h"
#include "diversity/format.h"
#include "packet/format.h"
#include "stepped/mode.h"
#include "stepped/side_link.h"
}

namespace fuzz
{

/** Any header at all, in a real head, which the next one may cut short. */
static const target burst_heads("burst_heads", [](input &in) {
    static const auto modulator =
        cm::create(cm_burst_modulator_create, cm_burst_modulator_destroy, 2);
    const auto synchronizer =
        cm::create(cm_burst_synchronizer_create, cm_burst_synchronizer_destroy, 1);
    samples signal, output(1000);
    for (int heads = 0; heads < 3 && in.remaining_bytes(); heads++) {
        const cm_burst_header header{in.ConsumeIntegral<uint16_t>(),
                                     in.ConsumeBool(),
                                     in.ConsumeIntegralInRange<size_t>(0, 0x7FFFF),
                                     in.ConsumeIntegralInRange(0U, 15U),
                                     in.ConsumeIntegral<uint16_t>(),
                                     in.ConsumeIntegralInRange(1U, 4U),
                                     in.ConsumeIntegralInRange<size_t>(0, 0xFFFFFF)};
        const size_t antenna = in.ConsumeIntegralInRange(0U, header.antennas - 1),
                     length = CM_BURST_HEAD_SYMBOLS - in.ConsumeIntegralInRange(0, 40),
                     gap = in.ConsumeIntegralInRange(0, 3000);
        signal.resize(signal.size() + 2 * length + gap);
        cm_burst_modulate(modulator.get(), &header, antenna, nullptr,
                          antenna * CM_BURST_HEAD_SYMBOLS, length,
                          &signal.end()[-ptrdiff_t(2 * length + gap)]);
    }
    cm_complex *const outputs[] = {output.data()};
    for (size_t done = 0; done < signal.size();) {
        const cm_complex *const rest[] = {&signal[done]};
        done += cm_burst_synchronizer_write(synchronizer.get(), rest, signal.size() - done);
        if (done == signal.size())
            cm_burst_synchronizer_finish(synchronizer.get());
        do
            cm_burst_synchronizer_start(synchronizer.get());
        while (cm_burst_synchronizer_read(synchronizer.get(), outputs, output.size()));
    }
    return cm_burst_synchronizer_get_status(synchronizer.get())->bursts_found > 0;
});

/** The count that agrees with the header's other fields, or 0 if they are impossible. */
static size_t symbols_of(const cm_burst_header &header)
{
    cm_packet_config packet;
    cm_diversity_code code;
    const cm_diversity_mode mode = cm_diversity_unpack_mode(header.mode);
    if (header.system == CM_BURST_PACKET && cm_packet_config_of(header.mode, &packet))
        return cm_packet_symbols(&packet, header.bytes);
    if (header.system == CM_BURST_DIVERSITY && mode.buffer_symbols &&
        cm_diversity_code_numbered(1 + (header.mode + 15) % 16 % 3, int(header.antennas), &code,
                                   nullptr) == CM_OK) {
        const cm_diversity_schedule schedule = cm_diversity_schedule_of(&code, mode, header.bytes);
        return cm_diversity_symbols(&schedule);
    }
    if (header.system != CM_BURST_STEPPED)
        return 0;
    const cm_stepped_config config = cm_stepped_config_of(header.mode);
    cm_stepped_codec *codec = nullptr;
    const size_t symbols = cm_stepped_codec_create(&config, &codec, nullptr) == CM_OK
                               ? cm_stepped_points(codec, header.bytes)
                               : 0;
    cm_stepped_codec_destroy(codec);
    return symbols;
}

/** A header, a channel and just as many samples as it needs, or one too few. */
template <typename Demodulate>
static bool demodulate(input &in, cm_burst_system system, Demodulate run)
{
    cm_burst burst{};
    cm_burst_header &header = burst.header;
    // Long payloads are slow, so only one input in 256 asks for nearly the longest.
    const size_t length = in.ConsumeIntegralInRange(1, 600);
    header = {0,
              false,
              in.ConsumeIntegral<uint8_t>() == 0xA5 ? CM_BURST_MAX_PAYLOAD_BYTES + 2 - length
                                                    : length,
              system,
              in.ConsumeIntegral<uint16_t>(),
              in.ConsumeIntegralInRange(1U, 4U),
              0};
    header.symbols = symbols_of(header) ^
                     (in.ConsumeIntegral<uint8_t>() == 255 ? in.ConsumeIntegral<uint16_t>() : 0);
    burst.samples = cm_burst_samples(header.symbols) - (in.ConsumeIntegral<uint8_t>() == 255);
    burst.channel.noise = in.ConsumeProbability<float>();
    for (int paths = in.ConsumeIntegralInRange(0, 4); paths--;)
        in.ConsumeData(
            &burst.channel.taps[in.ConsumeIntegralInRange(0, 2 * CM_BURST_CHANNEL_SYMBOLS - 1)],
            sizeof(cm_complex));
    const float level = std::ldexp(1.F, int8_t(in.ConsumeIntegral<uint8_t>()) - 6);
    const bytes parts = repeat_rest(in, 2 * burst.samples);
    samples signal(burst.samples);
    for (size_t i = 0; i < signal.size(); i++)
        signal[i] = level * cm_complex(int8_t(parts[2 * i]), int8_t(parts[2 * i + 1]));
    bytes payload(header.bytes);
    const cm_burst_quality *quality;
    return run(&burst, signal.data(), payload.data(), &quality) == CM_OK;
}

static const target packet_payloads("packet_payloads", [](input &in) {
    static const cm_packet_demodulator_config few_paths{4, 0, 0};
    static const auto kernel =
        cm::create(cm_packet_demodulator_create, cm_packet_demodulator_destroy, &few_paths);
    return demodulate(in, CM_BURST_PACKET,
                      [](auto... all) { return cm_packet_demodulate(kernel.get(), all...); });
});

static const target stepped_payloads("stepped_payloads", [](input &in) {
    static const auto kernel =
        cm::create(cm_stepped_demodulator_create, cm_stepped_demodulator_destroy, nullptr);
    return demodulate(in, CM_BURST_STEPPED,
                      [](auto... all) { return cm_stepped_demodulate(kernel.get(), all...); });
});

static const target diversity_payloads("diversity_payloads", [](input &in) {
    static const auto kernel =
        cm::create(cm_diversity_demodulator_create, cm_diversity_demodulator_destroy, 1, nullptr);
    return demodulate(in, CM_BURST_DIVERSITY,
                      [](const cm_burst *burst, const cm_complex *signal, auto... rest) {
                          return cm_diversity_demodulate(kernel.get(), burst, &signal, rest...);
                      });
});

/** A packet whose CRC is right, under a header that may claim a piece and any length. */
static const target burst_packets("burst_packets", [](input &in) {
    static const auto packer = cm::create(cm_burst_packer_create, cm_burst_packer_destroy);
    const bool claims_piece = in.ConsumeBool();
    const size_t cut = in.ConsumeIntegralInRange(0, 5);
    const bytes data = in.ConsumeRemainingBytes<uint8_t>();
    bytes payload(data.size() + 4);
    cm_burst_header header =
        cm_burst_pack(packer.get(), nullptr, data.data(), data.size(), payload.data());
    header.piece = claims_piece;
    payload.end()[-3] ^= claims_piece; // the flag's part in the CRC
    payload.resize(header.bytes -= std::min(cut, header.bytes));
    cm_piece piece;
    const uint8_t *found = cm_burst_unpack(packer.get(), &header, payload.data(), &piece);
    require(!found || found + piece.length + 4 == payload.data() + payload.size());
    return found && claims_piece;
});

/** A message, and then any bits, for longer than the longest. */
static const target side_messages("side_messages", [](input &in) {
    static const cm_side_tables tables = [] {
        cm_side_tables made;
        cm_side_tables_init(&made);
        return made;
    }();
    static cm_side_sender sender;
    const bytes message = take(in, in.ConsumeIntegralInRange(1, 20));
    bytes bits(40);
    cm_side_queue(&sender, &tables, message.data(), message.size());
    cm_side_send(&sender, bits.data(), 8 * bits.size());
    const auto receiver = std::make_unique<cm_side_receiver>();
    cm_side_receive(receiver.get(), &tables, bits.data(), 8 * bits.size());
    require(receiver->good == 1);
    bits = repeat_rest(in, 2 * SIDE_FRAME_BYTES);
    bits[0] = 0x7E;
    cm_side_receive(receiver.get(), &tables, bits.data(), 8 * bits.size());
    return receiver->failed > 0;
});

} // namespace fuzz
