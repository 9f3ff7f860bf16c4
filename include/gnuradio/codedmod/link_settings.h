// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/link.h>
#include <gnuradio/codedmod/api.h>

#include <optional>
#include <string>

namespace gr::codedmod
{

/** Checked settings of the link's transmitter. */
class CODEDMOD_API link_settings
{
public:
    /**
     * @param profile         a built-in one, or one's own as "CONSTELLATION: LEVELS"
     * @param user_bytes      at most 8, which go out with every frame
     * @param interleave_ms   0 to 400 at 8 Msample/s, rounded up to whole frames of 20
     * @param second_profile  of a second stream, which has `second_sixths` of each frame; or empty
     * @param live            keeps the signal running at its reader's pace; see cm_link_config
     * @param sample_rate     at which the signal will be played, to pace and measure transport
     * streams
     * @param pdus            the stream is made of PDUs of 1 to 65535 bytes
     * @param stream_seed     keeps files that begin alike apart; by default it is drawn at random
     * @param boost           cuts the peaks and raises the signal to full scale; link_packer has no
     *                        samples, and ignores it
     */
    explicit link_settings(const std::string &profile = "ldpc-8", bool transport_stream = false,
                           const std::string &user_bytes = "", double interleave_ms = 0,
                           int antennas = 1, const std::string &second_profile = "",
                           int second_sixths = 1, bool second_transport_stream = false,
                           bool live = false, double sample_rate = 8e6, bool pdus = false,
                           bool second_pdus = false, std::optional<uint32_t> stream_seed = {},
                           bool boost = false);

    int streams() const { return config_.layout.second_sixths ? 2 : 1; }
    int byte_streams() const { return streams() - config_.datagrams[0] - config_.datagrams[1]; }
    int antennas() const { return static_cast<int>(config_.layout.antennas); }
    const cm_link_config &get() const { return config_; }

private:
    cm_link_config config_{};
};

} // namespace gr::codedmod
