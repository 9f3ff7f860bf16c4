// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/burst_tags.h"

namespace gr::codedmod
{

void describe_header(dictionary &into, const cm_burst_header &header)
{
    into.set("sequence", header.sequence)
        .set("piece", header.piece)
        .set("bytes", header.bytes)
        .set("system", header.system)
        .set("mode", header.mode)
        .set("antennas", header.antennas)
        .set("symbols", header.symbols);
}

cm_burst_header header_from(const dictionary &tag)
{
    const uint64_t bytes = tag.count("bytes"), antennas = tag.count("antennas"),
                   symbols = tag.count("symbols");
    if (bytes > CM_BURST_MAX_PAYLOAD_BYTES || antennas > CM_BURST_MAX_ANTENNAS ||
        symbols > CM_BURST_MAX_SYMBOLS)
        throw std::invalid_argument(
            "a burst may have at most 65550 bytes, 4 antennas and 2097152 symbols");
    return {uint16_t(tag.count("sequence")),
            tag.flag("piece"),
            size_t(bytes),
            unsigned(tag.count("system")),
            uint16_t(tag.count("mode")),
            unsigned(antennas),
            size_t(symbols)};
}

void describe_burst(dictionary &into, const cm_burst &burst, double symbol_rate)
{
    describe_header(into, burst.header);
    into.set("samples", burst.samples)
        .set("channel", pmt::init_c32vector(std::size(burst.channel.taps), burst.channel.taps))
        .set("noise", burst.channel.noise)
        .set("cn_db", burst.cn_db)
        .set("frequency_offset_hz", burst.offset_cycles * symbol_rate);
}

cm_burst burst_from(const dictionary &tag)
{
    cm_burst burst{};
    burst.header = header_from(tag);
    burst.samples = size_t(tag.count("samples"));
    const std::vector<gr_complex> taps = pmt::c32vector_elements(tag.at("channel"));
    std::copy_n(taps.begin(), std::min(taps.size(), std::size(burst.channel.taps)),
                burst.channel.taps);
    burst.channel.noise = pmt::to_float(tag.at("noise"));
    burst.cn_db = pmt::to_float(tag.at("cn_db"));
    return burst;
}

} // namespace gr::codedmod
