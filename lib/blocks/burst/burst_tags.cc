// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst/burst_tags.h"

namespace gr::codedmod
{

static uint64_t within(uint64_t value, uint64_t most)
{
    if (value > most)
        throw std::invalid_argument(
            "a burst may have at most 65550 bytes, 4 antennas and 2097152 symbols");
    return value;
}

void describe_packing(dictionary &into, const cm_burst_header &header)
{
    into.set("sequence", header.sequence).set("piece", header.piece).set("bytes", header.bytes);
}

void describe_encoding(dictionary &into, const cm_burst_header &header)
{
    into.set("system", header.system)
        .set("mode", header.mode)
        .set("antennas", header.antennas)
        .set("symbols", within(header.symbols, CM_BURST_MAX_SYMBOLS));
}

cm_burst_header packing_from(const dictionary &tag)
{
    cm_burst_header header{};
    header.sequence = uint16_t(tag.count("sequence"));
    header.piece = tag.flag("piece");
    header.bytes = size_t(within(tag.count("bytes"), CM_BURST_MAX_PAYLOAD_BYTES));
    return header;
}

cm_burst_header header_from(const dictionary &tag)
{
    cm_burst_header header = packing_from(tag);
    header.system = unsigned(tag.count("system"));
    header.mode = uint16_t(tag.count("mode"));
    header.antennas = unsigned(within(tag.count("antennas"), CM_BURST_MAX_ANTENNAS));
    header.symbols = size_t(within(tag.count("symbols"), CM_BURST_MAX_SYMBOLS));
    return header;
}

void describe_burst(dictionary &into, const cm_burst &burst, double symbol_rate)
{
    describe_packing(into, burst.header);
    describe_encoding(into, burst.header);
    into.set("samples", burst.samples)
        .set("channel", pmt::init_c32vector(std::size(burst.channel.taps), burst.channel.taps))
        .set("noise", burst.channel.noise)
        .set("cn_db", burst.cn_db)
        .set("frequency_offset_hz", burst.offset_cycles_per_symbol * symbol_rate);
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
