// SPDX-License-Identifier: GPL-3.0-or-later
#include "multiplexing.h"

#include <codedmod/isdbt_receiver.h>

extern "C" {
#include "isdbt/tmcc.h"
}

namespace fuzz
{

static const target isdbt_layers("isdbt_layers", [](input &in) {
    const std::string guard = in.ConsumeRandomLengthString(),
                      layers = in.ConsumeRandomLengthString();
    cm_isdbt_settings settings;
    if (cm_isdbt_settings_parse(in.ConsumeIntegralInRange(3, 6) % 4, guard.c_str(),
                                in.ConsumeBool(), layers.c_str(), &settings, nullptr) != CM_OK)
        return false;
    return cm_isdbt_shape_of(&settings, false).cells > 0;
});

/** One symbol goes through the stages that follow TMCC. They live on, as in a receiver. */
static void follow(const cm_isdbt_symbol &symbol)
{
    static const cm_isdbt_deinterleaver_config words{16, false, false};
    static const auto equalizer = cm::create(cm_isdbt_equalizer_create, cm_isdbt_equalizer_destroy);
    static const auto deinterleaver =
        cm::create(cm_isdbt_deinterleaver_create, cm_isdbt_deinterleaver_destroy, &words);
    static const auto decoder =
        cm::create(cm_isdbt_decoder_create, cm_isdbt_decoder_destroy, CM_ISDBT_ALL_LAYERS);
    const cm_isdbt_shape shape = cm_isdbt_shape_of(&symbol.settings, symbol.oneseg);
    samples carriers(shape.layout.carriers, 1), cells(shape.cells);
    std::vector<float> weights(shape.cells);
    std::vector<int8_t> soft(shape.code_bits);
    cm_isdbt_symbol same;
    require(cm_isdbt_equalizer_write(equalizer.get(), &symbol, carriers.data()));
    cm_isdbt_equalizer_finish(equalizer.get());
    require(cm_isdbt_equalizer_read(equalizer.get(), cells.data(), weights.data(), &same));
    cm_isdbt_deinterleaver_run(deinterleaver.get(), &same, cells.data(), weights.data(),
                               soft.data());
    for (uint8_t packet[CM_ISDBT_PACKET_BYTES];
         !cm_isdbt_decoder_write(decoder.get(), &same, soft.data());)
        cm_isdbt_decoder_read(decoder.get(), packet, 1);
}

static const target isdbt_tmcc("isdbt_tmcc", [](input &in) {
    bytes bits = take(in, TMCC_DATA_BITS);
    for (uint8_t &bit : bits)
        bit &= 1;
    cm_isdbt_tmcc tmcc{};
    if (cm_isdbt_tmcc_parse(bits.data(), in.ConsumeIntegralInRange(1, 3),
                            4 << in.ConsumeIntegralInRange(0, 3), &tmcc) != CM_OK)
        return false;
    const cm_isdbt_settings &settings = in.ConsumeBool() ? tmcc.next : tmcc.current;
    follow({settings, in.ConsumeBool() && settings.partial,
            in.ConsumeIntegralInRange(0U, CM_ISDBT_FRAME_SYMBOLS - 1U), true,
            in.ConsumeIntegral<int16_t>()});
    return true;
});

/** The input gives the start and the end of each packet, where the headers and trailers are. */
static const target transport_streams("transport_streams", [](input &in) {
    const size_t length = in.ConsumeBool() ? CM_ISDBT_PACKET_BYTES : CM_ISDBT_WORD_BYTES;
    bytes stream;
    while (in.remaining_bytes()) {
        bytes packet(length, 0x47);
        in.ConsumeData(&packet[1], 27);
        in.ConsumeData(&packet[length - 16], 8);
        stream.insert(stream.end(), packet.begin(), packet.end());
    }
    cm_isdbt_multiplexer_config config{{}, nullptr, 0, CM_ISDBT_SAMPLE_RATE, false, true};
    bool alarm = false;
    if (!cm_isdbt_find_iip(stream.data(), stream.size(), &config.settings, &alarm))
        cm_isdbt_settings_parse(1, "1/8", false, "13,qpsk,1/2,0", &config.settings, nullptr);
    return multiplex(config, stream, alarm);
});

} // namespace fuzz
