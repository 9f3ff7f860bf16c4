// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/reports.h"

#include "front_end/reports.h"

namespace gr::codedmod
{

double isdbt_rate(double sample_rate, bool oneseg)
{
    if (!(sample_rate >= 0 && sample_rate <= 1e12))
        throw std::invalid_argument("sample_rate must be 0 to 1e12");
    return sample_rate ? sample_rate : CM_ISDBT_SAMPLE_RATE / (oneseg ? 8 : 1);
}

void describe_isdbt(dictionary &into, const cm_isdbt_synchronizer_status &status,
                    double sample_rate)
{
    into.set("lock", status.lock);
    describe_settings(into, status.settings);
    into.set("alarm", status.alarm)
        .set("inverted", status.inverted)
        .set("frequency_offset_hz", status.offset_cycles_per_sample * sample_rate)
        .set("clock_offset_ppm", status.clock_offset_ppm)
        .set("tmcc_good", status.tmcc_good)
        .set("tmcc_failed", status.tmcc_failed)
        .set("tmcc_unsupported", status.tmcc_unsupported)
        .set("interruptions", status.interruptions)
        .set("settings_changes", status.settings_changes)
        .set("samples", status.samples);
    describe_front_end(into, status.front_end, sample_rate);
}

void describe_isdbt(dictionary &into, const cm_isdbt_equalizer_status &status)
{
    into.set("mer_db", std::vector(status.mer_db, status.mer_db + CM_ISDBT_MAX_LAYERS));
}

/** NaN without packets. */
static double raw_error_rate(const cm_isdbt_packet_counts &layer)
{
    return double(layer.bits_corrected) /
           double(8 * CM_ISDBT_WORD_BYTES * (layer.good + layer.corrected));
}

void describe_isdbt(dictionary &into, const cm_isdbt_packet_counts *layers)
{
    const auto &a = layers[0], &b = layers[1], &c = layers[2];
    into.set("packets_good", std::vector{a.good, b.good, c.good})
        .set("packets_corrected", std::vector{a.corrected, b.corrected, c.corrected})
        .set("packets_failed", std::vector{a.failed, b.failed, c.failed})
        .set("raw_error_rate",
             std::vector{raw_error_rate(a), raw_error_rate(b), raw_error_rate(c)});
}

void plot_isdbt(plots &outputs, const cm_isdbt_equalizer_status &status)
{
    if (outputs.due(status.frames_plotted))
        outputs.publish(status.points, status.point_count, status.channel, status.carriers);
}

} // namespace gr::codedmod
