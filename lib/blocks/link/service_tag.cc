// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/service_tag.h"

#include <codedmod/kernel.hpp>

#include "common/dictionary.h"

#include <algorithm>

namespace gr::codedmod
{

pmt::pmt_t to_tag(const cm_link_service &service)
{
    dictionary tag;
    describe_piece(tag, service.piece);
    return tag.set("profile", cm_link_profile_at(service.profile)->name)
        .set("counter", service.counter)
        .set("payload_crc", service.payload_crc)
        .set("user_bytes", pmt::init_u8vector(CM_LINK_USER_BYTES, service.user_bytes))
        .entries();
}

cm_link_service service_from(const pmt::pmt_t &tag)
{
    const dictionary entries(tag);
    cm_link_service service{link_profile_number(entries.text("profile")),
                            static_cast<uint32_t>(entries.count("counter")),
                            piece_from(entries),
                            static_cast<uint32_t>(entries.count("payload_crc")),
                            {}};
    const std::vector<uint8_t> user = pmt::u8vector_elements(entries.at("user_bytes"));
    std::copy_n(user.begin(), std::min(user.size(), sizeof service.user_bytes), service.user_bytes);
    return service;
}

unsigned link_profile_number(const std::string &name)
{
    unsigned number = 0;
    cm_error error{};
    cm::check(cm_link_profile_find(name.c_str(), &number, &error), error);
    return number;
}

} // namespace gr::codedmod
