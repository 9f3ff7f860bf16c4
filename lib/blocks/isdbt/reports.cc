// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/reports.h"

#include "front_end/reports.h"
#include <codedmod/kernel.hpp>

namespace gr::codedmod
{

double isdbt_rate(double sample_rate, bool oneseg)
{
    if (!(sample_rate >= 0 && sample_rate <= 1e12))
        throw cm::parameter_error("sample_rate", "sample_rate must be 0 to 1e12");
    return sample_rate ? sample_rate : CM_ISDBT_SAMPLE_RATE / (oneseg ? 8 : 1);
}

static pmt::pmt_t describe_earthquake(const cm_isdbt_earthquake &warning)
{
    dictionary details;
    if (!warning.frames)
        return details.entries();
    std::vector<unsigned> areas;
    for (unsigned area = 0; area < CM_ISDBT_EARTHQUAKE_AREAS; area++)
        if (warning.areas >> area & 1)
            areas.push_back(area);
    details.set("frames", warning.frames)
        .set("kind", warning.kind)
        .set("update", warning.update)
        .set("time", warning.time)
        .set("areas", areas);
    if (warning.has_epicentre)
        details.set("id", warning.id)
            .set("cancelled", warning.cancelled)
            .set("latitude_degrees", warning.latitude_degrees)
            .set("longitude_degrees", warning.longitude_degrees)
            .set("depth_km", warning.depth_km);
    return details.entries();
}

/** 0 until a signal is found. */
static double carrier_spacing_hz(unsigned mode, bool oneseg, double sample_rate)
{
    return mode ? sample_rate / ((oneseg ? 128 : 1024) << mode) : 0;
}

void describe_isdbt(dictionary &into, const cm_isdbt_synchronizer_status &status, bool oneseg,
                    double sample_rate)
{
    into.set("lock", status.lock);
    describe_settings(into, status.settings);
    into.set("alarm", status.alarm)
        .set("earthquake", status.earthquake.active)
        .set("earthquake_warning", describe_earthquake(status.earthquake))
        .set("carrier_spacing_hz", carrier_spacing_hz(status.settings.mode, oneseg, sample_rate))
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

/* The rates are NaN without packets. */

static double raw_error_rate(const cm_isdbt_packet_counts &layer)
{
    return double(layer.bits_corrected) /
           double(8 * CM_ISDBT_WORD_BYTES * (layer.good + layer.corrected));
}

static double ber_before_viterbi(const cm_isdbt_packet_counts &layer)
{
    return layer.code_bit_errors / double(layer.code_bits);
}

/** A failed packet has at least 8 wrong bytes, so with any this is a lower bound. */
static double ber_after_viterbi(const cm_isdbt_packet_counts &layer)
{
    return double(layer.bits_corrected + 8 * layer.failed) /
           double(8 * CM_ISDBT_WORD_BYTES * (layer.good + layer.corrected + layer.failed));
}

void describe_isdbt(dictionary &into, const cm_isdbt_packet_counts *layers)
{
    const auto &a = layers[0], &b = layers[1], &c = layers[2];
    const auto of_layers = [&](auto rate) { return std::vector{rate(a), rate(b), rate(c)}; };
    into.set("packets_good", std::vector{a.good, b.good, c.good})
        .set("packets_corrected", std::vector{a.corrected, b.corrected, c.corrected})
        .set("packets_failed", std::vector{a.failed, b.failed, c.failed})
        .set("packets_null", std::vector{a.nulls, b.nulls, c.nulls})
        .set("idle", std::vector{a.idle, b.idle, c.idle})
        .set("raw_error_rate", of_layers(raw_error_rate))
        .set("ber_before_viterbi", of_layers(ber_before_viterbi))
        .set("ber_after_viterbi", of_layers(ber_after_viterbi));
}

void idle_layer_warnings::check(logger &log, const cm_isdbt_packet_counts *layers)
{
    for (int i = 0; i < CM_ISDBT_MAX_LAYERS; i++)
        if (layers[i].idle && !std::exchange(warned_[i], true))
            log.warn("layer {:c} carries only null packets", char('A' + i));
}

void plot_isdbt(plots &outputs, const cm_isdbt_equalizer_status &status)
{
    if (outputs.due(status.frames_plotted))
        outputs.publish(status.points, status.point_count, status.channel, status.carriers);
}

} // namespace gr::codedmod
