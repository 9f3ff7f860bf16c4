// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/reports.h"

#include "front_end/reports.h"
#include <codedmod/kernel.hpp>

namespace gr::codedmod
{

double link_spacing_hz(double sample_rate)
{
    if (!(sample_rate >= 1 && sample_rate <= 1e12))
        throw cm::parameter_error("sample_rate", "sample_rate must be 1 to 1e12");
    return sample_rate / CM_LINK_FFT_SIZE;
}

void describe_link(dictionary &into, const cm_link_synchronizer_status &status, double spacing_hz)
{
    into.set("lock", status.lock)
        .set("inverted", status.inverted)
        .set("frequency_offset_hz", status.offset_carriers * spacing_hz)
        .set("frames_found", status.frames_found)
        .set("samples", status.samples);
    describe_front_end(into, status.front_end, spacing_hz * CM_LINK_FFT_SIZE);
}

void describe_link(dictionary &into, const cm_link_deframer_status &status, double spacing_hz)
{
    into.set("cn_db", status.cn_db)
        .set("doppler_hz", status.doppler_carriers * spacing_hz)
        .set("clock_offset_ppm", status.clock_offset_ppm)
        .set("frames_unreadable", status.frames_unreadable)
        .set("frames_unsupported", status.frames_unsupported)
        .set("frames_other_code", status.frames_other_code);
}

static void describe_totals(dictionary &into, const cm_link_stream_totals &totals)
{
    into.set("transport_stream", totals.transport_stream)
        .set("frames_good", totals.frames_good)
        .set("frames_failed", totals.frames_failed)
        .set("blocks_good", totals.blocks_good)
        .set("blocks_corrected", totals.blocks_corrected)
        .set("blocks_failed", totals.blocks_failed);
    describe_stream(into, *totals.bytes);
}

void describe_link(dictionary &into, const cm_link_unpacker_status &status)
{
    describe_layout(into, status.layout);
    into.set("user_bytes", pmt::init_u8vector(CM_LINK_USER_BYTES, status.user_bytes));
    describe_totals(into, status.streams[0]);
    dictionary second;
    describe_totals(second, status.streams[1]);
    into.set("second", second.entries());
}

void plot_link(plots &outputs, const cm_link_deframer_status &status)
{
    if (status.point_count && outputs.due(status.frames_read))
        outputs.publish(status.points, status.point_count, status.channel, CM_LINK_CARRIERS);
}

link_user_port::link_user_port(basic_block &owner) : owner_(owner)
{
    owner.message_port_register_out(pmt::mp("user_bytes"));
}

void link_user_port::update(const cm_link_unpacker_status &status)
{
    const std::vector<uint8_t> now(std::begin(status.user_bytes), std::end(status.user_bytes));
    if (status.layout.antennas && std::exchange(last_, now) != now)
        owner_.message_port_pub(pmt::mp("user_bytes"),
                                pmt::cons(pmt::make_dict(), pmt::init_u8vector(now.size(), now)));
}

} // namespace gr::codedmod
