// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/link.h>

#include <pmt/pmt.h>

namespace gr::codedmod
{

/** The tag that marks a frame's first item. From the synchroniser its value is just true. */
inline pmt::pmt_t link_frame_key()
{
    return pmt::mp("link_frame");
}

pmt::pmt_t to_tag(const cm_link_service &service);

/** Throws if the value is not what to_tag() writes. */
cm_link_service service_from(const pmt::pmt_t &tag);

/** Throws std::invalid_argument, with the valid names, if there is no such profile. */
unsigned link_profile_number(const std::string &name);

} // namespace gr::codedmod
