// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/link_stages.h>

#include "common/dictionary.h"

namespace gr::codedmod
{

/** The tag that marks a frame's first item. From the synchroniser its value is just true. */
inline pmt::pmt_t link_frame_key()
{
    return pmt::mp("link_frame");
}

inline size_t link_payload_bytes(const cm_link_service &service)
{
    const cm_link_shape shape = cm_link_shape_of(&service.layout);
    return shape.bytes[0] + shape.bytes[1];
}

void describe_layout(dictionary &into, const cm_link_layout &layout);
pmt::pmt_t to_tag(const cm_link_service &service);

/* These throw std::invalid_argument, with what is valid. */

cm_link_service service_from(const pmt::pmt_t &tag);
void set_link_profile(cm_link_layout &layout, unsigned stream, const std::string &name);
void copy_user_bytes(const std::vector<uint8_t> &bytes, uint8_t *padded);

} // namespace gr::codedmod
