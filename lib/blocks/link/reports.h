// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/reporting_stage.h"
#include "link/service_tag.h"

/* What the link's receiving stages report, alone or inside the whole receiver. */

namespace gr::codedmod
{

/** Throws unless the rate is one that a radio could have. */
double link_spacing_hz(double sample_rate);

void describe_link(dictionary &into, const cm_link_synchronizer_status &status, double spacing_hz);
void describe_link(dictionary &into, const cm_link_deframer_status &status, double spacing_hz);
void describe_link(dictionary &into, const cm_link_unpacker_status &status);

void plot_link(plots &outputs, const cm_link_deframer_status &status);

/** The message output "user_bytes": a PDU for the first frame, and whenever they change. */
class link_user_port
{
public:
    explicit link_user_port(basic_block &owner);
    void update(const cm_link_unpacker_status &status);
    void reset() { last_.clear(); }

private:
    basic_block &owner_;
    std::vector<uint8_t> last_;
};

} // namespace gr::codedmod
