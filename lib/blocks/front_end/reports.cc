// SPDX-License-Identifier: GPL-3.0-or-later
#include "front_end/reports.h"

#include <cmath>

namespace gr::codedmod
{

void describe_front_end(dictionary &into, const cm_front_end_status &status, double sample_rate)
{
    std::vector<double> frequencies, levels;
    for (size_t i = 0; i < status.tone_count; i++) {
        frequencies.push_back(status.tones[i].cycles_per_sample * sample_rate);
        levels.push_back(status.tones[i].level_db);
    }
    constexpr double no_image_db = -100; // JSON has no infinity
    into.set("image_db", std::fmax(status.image_db, no_image_db))
        .set("tones_hz", frequencies)
        .set("tones_db", levels)
        .set("pulses_blanked", status.pulses)
        .set("neighbour", status.neighbour)
        .set("bad_samples", status.bad_samples);
}

} // namespace gr::codedmod
