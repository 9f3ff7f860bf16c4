// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/link_settings.h>

#include <codedmod/kernel.hpp>

#include "common/intake.h"
#include "link/service_tag.h"

#include <cmath>

namespace gr::codedmod
{

link_settings::link_settings(const std::string &profile, bool transport_stream,
                             const std::string &user_bytes, double interleave_ms, int antennas,
                             const std::string &second_profile, int second_sixths,
                             bool second_transport_stream, bool live, double sample_rate, bool pdus,
                             bool second_pdus, std::optional<uint32_t> stream_seed, bool boost)
{
    const bool mixed = !second_profile.empty();
    if (!(interleave_ms >= 0 && interleave_ms <= 20 * CM_LINK_MAX_INTERLEAVE_FRAMES))
        throw cm::parameter_error("interleave_ms", "interleave_ms must be 0 to 400");
    if (mixed && (second_sixths < 1 || second_sixths > 5))
        throw cm::parameter_error("second_sixths", "second_sixths must be 1 to 5");
    if (!(sample_rate >= 1 && sample_rate <= 1e12))
        throw cm::parameter_error("sample_rate", "sample_rate must be 1 to 1e12");
    if (second_pdus && !mixed)
        throw cm::parameter_error("second_pdus", "second_pdus needs a second_profile");
    if ((pdus && transport_stream) || (second_pdus && second_transport_stream))
        throw cm::parameter_error("transport_stream",
                                  "a stream of pdus cannot be a transport_stream too");
    set_link_profile(config_.layout, 0, profile);
    if (mixed)
        set_link_profile(config_.layout, 1, second_profile);
    config_.layout.second_sixths = mixed ? unsigned(second_sixths) : 0;
    config_.layout.interleave_frames = unsigned(std::ceil(interleave_ms / 20));
    config_.layout.antennas = unsigned(antennas);
    config_.transport_stream[0] = transport_stream;
    config_.transport_stream[1] = second_transport_stream;
    config_.sample_rate = sample_rate;
    config_.live = live;
    config_.boost = boost;
    config_.datagrams[0] = pdus;
    config_.datagrams[1] = second_pdus;
    config_.stream_seed = stream_seed_or_random(stream_seed);
    copy_user_bytes({user_bytes.begin(), user_bytes.end()}, config_.user_bytes);
    cm_error error{};
    cm::check(cm_link_layout_check(&config_.layout, &error), error);
}

} // namespace gr::codedmod
