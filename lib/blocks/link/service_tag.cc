// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/service_tag.h"

#include <codedmod/kernel.hpp>

#include <algorithm>

namespace gr::codedmod
{

static const char *profile_name(const cm_link_layout &layout, unsigned stream)
{
    const cm_link_profile *built_in = cm_link_profile_at(layout.profiles[stream]);
    return built_in ? built_in->name : layout.own.name;
}

void describe_layout(dictionary &into, const cm_link_layout &layout)
{
    into.set("profile", layout.antennas ? profile_name(layout, 0) : "")
        .set("second_profile", layout.second_sixths ? profile_name(layout, 1) : "")
        .set("second_sixths", layout.second_sixths)
        .set("interleave_ms", 20 * layout.interleave_frames)
        .set("tx_antennas", layout.antennas);
}

static cm_link_layout layout_from(const dictionary &entries)
{
    // Measuring a profile of one's own builds its code, which is too slow to do for every frame.
    thread_local cm_link_own_profile latest{};
    cm_link_layout layout{};
    layout.second_sixths = unsigned(entries.count("second_sixths"));
    layout.interleave_frames = unsigned(entries.count("interleave_ms") / 20);
    layout.antennas = unsigned(entries.count("tx_antennas"));
    for (unsigned stream = 0; stream < (layout.second_sixths ? 2 : 1); stream++) {
        const std::string name = entries.text(stream ? "second_profile" : "profile");
        if (name == latest.name)
            layout.own = latest;
        set_link_profile(layout, stream, name);
        if (layout.own.block_points)
            latest = layout.own;
    }
    cm_error error{};
    cm::check(cm_link_layout_check(&layout, &error), error);
    return layout;
}

pmt::pmt_t to_tag(const cm_link_service &service)
{
    std::vector<pmt::pmt_t> parts;
    for (const cm_link_part &part : service.parts) {
        dictionary entries;
        describe_piece(entries, part.piece);
        parts.push_back(entries.set("idle", part.idle)
                            .set("has_crc", part.has_crc)
                            .set("crc", part.crc)
                            .entries());
    }
    dictionary tag;
    describe_layout(tag, service.layout);
    return tag.set("counter", service.counter)
        .set("parts", parts)
        .set("user_bytes", pmt::init_u8vector(CM_LINK_USER_BYTES, service.user_bytes))
        .entries();
}

cm_link_service service_from(const pmt::pmt_t &tag)
{
    const dictionary entries(tag);
    cm_link_service service{layout_from(entries), uint32_t(entries.count("counter")), {}, {}};
    for (size_t stream = 0; stream < CM_LINK_STREAMS; stream++) {
        const dictionary part(pmt::vector_ref(entries.at("parts"), stream));
        service.parts[stream] = {piece_from(part), part.flag("idle"), part.flag("has_crc"),
                                 uint32_t(part.count("crc"))};
    }
    copy_user_bytes(pmt::u8vector_elements(entries.at("user_bytes")), service.user_bytes);
    return service;
}

void set_link_profile(cm_link_layout &layout, unsigned stream, const std::string &name)
{
    cm_error error{};
    cm::check(cm_link_layout_set_profile(&layout, stream, name.c_str(), &error), error);
}

void copy_user_bytes(const std::vector<uint8_t> &bytes, uint8_t *padded)
{
    if (bytes.size() > CM_LINK_USER_BYTES)
        throw cm::parameter_error("user_bytes", "user_bytes must be 0 to 8 bytes long");
    std::fill(std::copy(bytes.begin(), bytes.end(), padded), padded + CM_LINK_USER_BYTES, 0);
}

} // namespace gr::codedmod
