// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_settings.h>

#include <codedmod/kernel.hpp>

#include "link/service_tag.h"

#include <cmath>

namespace gr::codedmod
{

link_settings::link_settings(const std::string &profile, bool transport_stream,
                             const std::string &user_bytes, double interleave_ms, int antennas,
                             const std::string &second_profile, int second_sixths,
                             bool second_transport_stream)
{
    const bool mixed = !second_profile.empty();
    if (!(interleave_ms >= 0 && interleave_ms <= 20 * CM_LINK_MAX_INTERLEAVE_FRAMES))
        throw std::invalid_argument("interleave_ms must be 0 to 400");
    if (mixed && (second_sixths < 1 || second_sixths > 5))
        throw std::invalid_argument("second_sixths must be 1 to 5");
    config_ = {{{link_profile_number(profile), mixed ? link_profile_number(second_profile) : 0},
                mixed ? unsigned(second_sixths) : 0,
                unsigned(std::ceil(interleave_ms / 20)),
                unsigned(antennas)},
               {transport_stream, second_transport_stream},
               {}};
    copy_user_bytes({user_bytes.begin(), user_bytes.end()}, config_.user_bytes);
    cm_error error{};
    cm::check(cm_link_layout_check(&config_.layout, &error), error);
}

} // namespace gr::codedmod
