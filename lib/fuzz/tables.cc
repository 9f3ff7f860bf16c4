// SPDX-License-Identifier: GPL-3.0-or-later
#include "multiplexing.h"

#include <codedmod/isdbt_services.h>

#include <cstring>

extern "C" {
#include "transport/section.h"
}

namespace fuzz
{

/** Sections with right CRCs around any bodies, and between them PCRs with any damage. */
static bytes stream_of_tables(input &in)
{
    static constexpr std::pair<unsigned, unsigned> places[] = {
        {TS_PAT_PID, TS_PAT}, {TS_NIT_PID, TS_NIT}, {TS_SDT_PID, TS_SDT},
        {0x1FC8, TS_PMT},     {0x1FC9, TS_PMT},     {0x101, TS_PMT}};
    constexpr size_t longest = TS_SECTION_BYTES - TS_SECTION_HEAD_BYTES - TS_SECTION_CRC_BYTES;
    const auto queue = std::make_unique<cm_packet_queue>();
    uint8_t counter = 0;
    if (in.ConsumeBool()) { // a one-seg service whose PCRs do come, which chance would not find
        const uint8_t body[] = {0xE1, 0x01, 0xF0, 0x00};
        const cm_section pmt{0x1FC8, TS_PMT, 1, 0, false, 0, 0, {body, sizeof body}};
        cm_packet_queue_add_section(queue.get(), &pmt, &counter);
    }
    bytes stream;
    while (in.remaining_bytes()) {
        const auto [pid, table] = in.PickValueInArray(places);
        bytes packet(TS_PACKET_BYTES);
        if (in.ConsumeBool()) {
            cm_ts_pcr_packet(packet.data(), pid, 0, in.ConsumeIntegral<uint32_t>() >> 10, false);
            const size_t first = in.ConsumeIntegralInRange(1, 12);
            in.ConsumeData(&packet[first], in.ConsumeIntegralInRange(0, 32));
            cm_packet_queue_add(queue.get(), packet.data());
        } else {
            const size_t length = in.ConsumeIntegralInRange<size_t>(0, longest);
            const bytes body = take(in, std::max<size_t>(length, 1)); // so that it has an address
            const unsigned id = in.PickValueInArray({1U, 2U, 0x7FE0U, unsigned(counter)});
            const cm_section section{pid,   table, id, in.ConsumeIntegralInRange(0U, 1U),
                                     false, 0,     0,  {body.data(), length}};
            cm_packet_queue_add_section(queue.get(), &section, &counter);
        }
        while (cm_packet_queue_take(queue.get(), packet.data()))
            stream.insert(stream.end(), packet.begin(), packet.end());
    }
    return stream;
}

/** It must end within its array, and hold no C0 or C1 control. */
static void require_harmless(const char *name)
{
    const std::string_view text(name, strnlen(name, CM_ISDBT_NAME_BYTES));
    require(text.size() < CM_ISDBT_NAME_BYTES);
    for (size_t i = 0; i < text.size(); i++) {
        const uint8_t byte = name[i], next = name[i + 1];
        require(byte >= 0x20 && byte != 0x7F && (byte != 0xC2 || next >= 0xA0));
    }
}

static const target received_tables("received_tables", [](input &in) {
    const cm_isdbt_selector_config config{in.ConsumeIntegralInRange(0U, 2U), false,
                                          in.ConsumeBool()};
    const auto selector = cm::create(cm_isdbt_selector_create, cm_isdbt_selector_destroy, &config);
    const bytes stream = stream_of_tables(in);
    for (size_t at = 0; at < stream.size(); at += TS_PACKET_BYTES) {
        require(cm_isdbt_selector_write(selector.get(), &stream[at]));
        for (uint8_t packet[TS_PACKET_BYTES]; cm_isdbt_selector_read(selector.get(), packet);)
            require(*packet == TS_SYNC_BYTE);
    }
    const cm_isdbt_station &station = *cm_isdbt_selector_get_status(selector.get())->station;
    require_harmless(station.name);
    require_harmless(station.network_name);
    for (size_t i = 0; i < station.service_count; i++) {
        require_harmless(station.services[i].name);
        require_harmless(station.services[i].provider);
    }
    return station.service_count > 0;
});

static const target sent_tables("sent_tables", [](input &in) {
    cm_isdbt_multiplexer_config config{{},  nullptr, 0, CM_ISDBT_SAMPLE_RATE, in.ConsumeBool(),
                                       true};
    cm_isdbt_settings_parse(1, "1/8", true, "1,64qam,7/8,0 12,qpsk,1/2,0", &config.settings,
                            nullptr);
    const bool alarm = in.ConsumeBool();
    return multiplex(config, stream_of_tables(in), alarm);
});

} // namespace fuzz
