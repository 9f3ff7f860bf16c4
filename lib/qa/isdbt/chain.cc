// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/chain.h"

#include <algorithm>
#include <cstring>

namespace qa
{

constexpr size_t packet_bytes = CM_ISDBT_PACKET_BYTES;

cm_isdbt_settings isdbt_settings(unsigned mode, const char *guard, bool partial, const char *layers)
{
    cm_isdbt_settings settings;
    cm_error error{};
    cm::check(cm_isdbt_settings_parse(mode, guard, partial, layers, &settings, &error), error);
    return settings;
}

cm_isdbt_settings random_isdbt_settings(std::mt19937 &random)
{
    const auto below = [&](unsigned limit) { return unsigned(random() % limit); };
    cm_isdbt_settings settings{1 + below(3), 4u << below(4), below(2) == 0, 1 + below(3), {}};
    settings.layer_count += settings.partial && settings.layer_count == 1;
    do {
        for (unsigned i = 0; i < settings.layer_count; i++)
            settings.layers[i] = {1 + below(13), cm_isdbt_modulation(below(4)),
                                  cm_isdbt_code_rate(below(5)),
                                  (1u << below(4) >> 1) * (8 >> settings.mode)};
    } while (cm_isdbt_settings_check(&settings, nullptr) != CM_OK);
    return settings;
}

bytes isdbt_slots(std::mt19937 &random, const cm_isdbt_settings &settings, size_t frames)
{
    std::vector<int8_t> order(cm_isdbt_shape_of(&settings, false).slots);
    cm_isdbt_multiplex_order(&settings, order.data());
    bytes slots(frames * order.size() * packet_bytes, 0xFF);
    for (uint32_t slot = 0; slot < frames * order.size(); slot++) {
        uint8_t *packet = &slots[slot * packet_bytes];
        const uint8_t pid = order[slot % order.size()] + 1;
        std::copy_n(bytes{0x47, pid ? pid : uint8_t(0x1F), uint8_t(pid ? 0 : 0xFF), 0x10}.data(), 4,
                    packet);
        if (pid) {
            memcpy(packet + 4, &slot, sizeof slot);
            std::copy_n(random_bytes(random, packet_bytes - 8).data(), packet_bytes - 8,
                        packet + 8);
        }
    }
    return slots;
}

samples isdbt_send(const cm_isdbt_settings &settings, const bytes &slots,
                   const std::function<bool(cm_isdbt_framer *, size_t)> &before_symbol)
{
    const cm_ofdm_layout layout = cm_isdbt_shape_of(&settings, false).layout;
    const size_t symbol = layout.fft_size + layout.prefix_samples,
                 count = slots.size() / packet_bytes;
    const auto transmitter =
        cm::create(cm_isdbt_transmitter_create, cm_isdbt_transmitter_destroy, &settings);
    cm_isdbt_encoder *input = cm_isdbt_transmitter_input(transmitter.get());
    samples signal;
    for (size_t done = 0; done < count;) {
        done += cm_isdbt_encoder_write(input, &slots[done * packet_bytes], count - done);
        if (done == count)
            cm_isdbt_encoder_finish(input);
        while (cm_isdbt_transmitter_has_output(transmitter.get())) {
            if (before_symbol && !before_symbol(cm_isdbt_transmitter_framer(transmitter.get()),
                                                signal.size() / symbol))
                return signal;
            signal.resize(signal.size() + symbol);
            cm_isdbt_transmitter_read(transmitter.get(), &signal[signal.size() - symbol]);
        }
    }
    return signal;
}

size_t isdbt_reception::right_packets(const bytes &slots) const
{
    size_t right = 0;
    int64_t before = -1;
    for (size_t at = 0; at < stream.size(); at += packet_bytes) {
        if (stream[at + 1] & 0x80 || stream[at + 1] == 0x1F)
            continue;
        uint32_t slot;
        memcpy(&slot, &stream[at + 4], sizeof slot);
        CPPUNIT_ASSERT(slot > before && slot < slots.size() / packet_bytes);
        CPPUNIT_ASSERT(memcmp(&stream[at], &slots[slot * packet_bytes], packet_bytes) == 0);
        before = slot;
        right++;
    }
    return right;
}

isdbt_reception isdbt_receive(const samples &signal,
                              std::optional<cm_isdbt_deinterleaver_config> words, size_t chunk)
{
    cm_isdbt_receiver_config config{};
    config.deinterleaver = words ? &*words : nullptr;
    const auto receiver = cm::create(cm_isdbt_receiver_create, cm_isdbt_receiver_destroy, &config);
    isdbt_reception result{};
    for (size_t done = 0; done < signal.size();) {
        done += cm_isdbt_receiver_write(receiver.get(), &signal[done],
                                        std::min(chunk, signal.size() - done));
        if (done == signal.size())
            cm_isdbt_receiver_finish(receiver.get());
        for (uint8_t packet[packet_bytes]; cm_isdbt_receiver_read(receiver.get(), packet, 1);)
            result.stream.insert(result.stream.end(), packet, packet + packet_bytes);
    }

    const cm_isdbt_receiver_status &status = *cm_isdbt_receiver_get_status(receiver.get());
    result.synchronizer = *status.synchronizer;
    for (int i = 0; i < CM_ISDBT_MAX_LAYERS; i++) {
        result.mer_db[i] = status.equalizer->mer_db[i];
        result.failed += status.packets[i].failed;
    }
    return result;
}

} // namespace qa
