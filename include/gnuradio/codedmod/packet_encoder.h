// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/payload_encoder.h>

#include <optional>

namespace gr::codedmod
{

/** The burst packer's payloads to terminated runs of QAM points, for the burst modulator. */
class CODEDMOD_API packet_encoder : public payload_encoder
{
public:
    using sptr = std::shared_ptr<packet_encoder>;

    /**
     * See cm_packet_config.
     * The constellation is by default "32cross" if `coded`, and otherwise "16qam".
     */
    static sptr make(const std::optional<std::string> &constellation = {}, bool coded = true,
                     int termination_points = 3, bool reed_solomon = false);

    /** Applies from the next burst on. Any thread may call it; a refused code changes nothing. */
    virtual void set_code(const std::optional<std::string> &constellation = {}, bool coded = true,
                          int termination_points = 3, bool reed_solomon = false) = 0;
};

} // namespace gr::codedmod
