// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/plots.h"
#include "isdbt/symbol_tags.h"

/* What ISDB-T's receiving stages report, alone or inside the whole receiver. */

namespace gr::codedmod
{

/** The signal's own rate in place of 0. Throws unless it is one that a radio could have. */
double isdbt_rate(double sample_rate, bool oneseg);

void describe_isdbt(dictionary &into, const cm_isdbt_synchronizer_status &status, bool oneseg,
                    double sample_rate);
void describe_isdbt(dictionary &into, const cm_isdbt_equalizer_status &status);
void describe_isdbt(dictionary &into, const cm_isdbt_packet_counts *layers);

/** Logs, once for each layer, that it carries only null packets. */
class idle_layer_warnings
{
public:
    void check(logger &log, const cm_isdbt_packet_counts *layers);

private:
    std::array<bool, CM_ISDBT_MAX_LAYERS> warned_{};
};

void plot_isdbt(plots &outputs, const cm_isdbt_equalizer_status &status);

} // namespace gr::codedmod
