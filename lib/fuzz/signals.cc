// SPDX-License-Identifier: GPL-3.0-or-later
/* The OFDM synchronisers read timing and settings from samples, so these targets splice real ones.
 */

#include "target.h"

#include <codedmod/isdbt_receiver.h>
#include <codedmod/isdbt_transmitter.h>
#include <codedmod/link_stages.h>

namespace fuzz
{

/** The signal with a few faults: cuts, repeats, steps of level, DC, and samples of any bits. */
static samples splice(input &in, const samples &signal)
{
    samples result;
    for (size_t parts = 0, at = 0; parts < 4 && result.size() < 2 * signal.size(); parts++) {
        const size_t count =
            signal.size() - at - in.ConsumeIntegralInRange<size_t>(0, signal.size() - at);
        const float level = std::ldexp(1.F, int8_t(in.ConsumeIntegral<uint8_t>()) / 2),
                    dc = float(int8_t(in.ConsumeIntegral<uint8_t>())) / 16;
        for (size_t i = 0; i < count; i++)
            result.push_back(level * (signal[at + i] + dc));
        in.ConsumeData(&result.emplace_back(), sizeof(cm_complex));
        if (!in.remaining_bytes())
            break;
        at = in.ConsumeIntegralInRange<size_t>(0, signal.size());
    }
    return result;
}

static samples link_frame()
{
    cm_link_config config{};
    config.layout.antennas = 1;
    cm_link_profile_named("ldpc-8", &config.layout.profiles[0], nullptr);
    const auto transmitter =
        cm::create(cm_link_transmitter_create, cm_link_transmitter_destroy, &config);
    cm_link_packer_write(cm_link_transmitter_input(transmitter.get()), 0, bytes(9).data(), 9);
    cm_link_packer_finish(cm_link_transmitter_input(transmitter.get()), 0);
    samples signal(CM_LINK_FRAME_SAMPLES);
    for (cm_complex *symbol = signal.data(); symbol < signal.data() + signal.size();
         symbol += CM_LINK_SYMBOL_SAMPLES)
        require(cm_link_transmitter_read(transmitter.get(), &symbol));
    return signal;
}

static const target link_samples("link_samples", [](input &in) {
    static const samples sent = link_frame();
    static const auto deframer = cm::create(cm_link_deframer_create, cm_link_deframer_destroy, 1);
    const auto synchronizer =
        cm::create(cm_link_synchronizer_create, cm_link_synchronizer_destroy, 1);
    const samples signal = splice(in, sent);
    samples carriers(CM_LINK_CARRIERS), points(CM_LINK_CARRIERS);
    std::vector<float> weights(CM_LINK_CARRIERS);
    cm_complex *const symbol = carriers.data();
    size_t symbols = 0;
    for (size_t done = 0; done < signal.size();) {
        const cm_complex *const rest = &signal[done];
        done += cm_link_synchronizer_write(synchronizer.get(), &rest, signal.size() - done);
        if (done == signal.size())
            cm_link_synchronizer_finish(synchronizer.get());
        for (int place; (place = cm_link_synchronizer_read(synchronizer.get(), &symbol)) >= 0;) {
            cm_link_deframer_write(deframer.get(), place, &symbol);
            while (cm_link_deframer_read(deframer.get(), points.data(), weights.data()))
                symbols++;
        }
    }
    return symbols > 0;
});

/** A little more than the frame that the receiver needs. */
static samples isdbt_frame()
{
    cm_isdbt_settings settings;
    cm_isdbt_settings_parse(1, "1/32", false, "13,qpsk,1/2,0", &settings, nullptr);
    const auto transmitter =
        cm::create(cm_isdbt_transmitter_create, cm_isdbt_transmitter_destroy, &settings);
    cm_isdbt_encoder_finish(cm_isdbt_transmitter_input(transmitter.get()));
    const size_t symbol = 2048 + 2048 / 32;
    samples signal((CM_ISDBT_FRAME_SYMBOLS + 30) * symbol);
    for (size_t at = 0; at < signal.size(); at += symbol)
        require(cm_isdbt_transmitter_read(transmitter.get(), &signal[at]));
    return signal;
}

static const target isdbt_samples("isdbt_samples", [](input &in) {
    static const samples sent = isdbt_frame();
    const auto synchronizer =
        cm::create(cm_isdbt_synchronizer_create, cm_isdbt_synchronizer_destroy,
                   in.ConsumeIntegral<uint8_t>() > 200);
    const samples signal = splice(in, sent);
    samples carriers(CM_ISDBT_MAX_CARRIERS);
    size_t symbols = 0;
    for (size_t done = 0; done < signal.size();) {
        done +=
            cm_isdbt_synchronizer_write(synchronizer.get(), &signal[done], signal.size() - done);
        if (done == signal.size())
            cm_isdbt_synchronizer_finish(synchronizer.get());
        for (cm_isdbt_symbol symbol;
             cm_isdbt_synchronizer_read(synchronizer.get(), carriers.data(), &symbol);)
            symbols++;
    }
    return symbols > 0;
});

} // namespace fuzz
