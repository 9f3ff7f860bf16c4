// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/dictionary.h"

namespace gr::codedmod
{

dictionary::dictionary(const pmt::pmt_t &entries) : given_(entries)
{
    constexpr size_t usual_count = 24;
    entries_.reserve(usual_count);
    for (pmt::pmt_t rest = entries; !pmt::is_null(rest); rest = pmt::cdr(rest)) {
        pmt::pmt_t pair = pmt::car(rest);
        const pmt::pmt_t key = pmt::car(pair);
        entries_.push_back(
            {pmt::is_symbol(key) ? pmt::symbol_to_string(key) : "", std::move(pair)});
    }
    given_count_ = entries_.size();
}

size_t dictionary::place_of(const char *key) const
{
    const std::string_view name(key);
    size_t place = 0;
    while (place < entries_.size() && entries_[place].name != name)
        place++;
    return place;
}

void dictionary::put(const char *key, const pmt::pmt_t &value)
{
    const size_t place = place_of(key);
    if (place == entries_.size())
        entries_.push_back({key, {}});
    if (place < given_count_)
        given_count_ = 0;
    entries_[place].pair = pmt::cons(pmt::mp(key), value);
}

pmt::pmt_t dictionary::at(const char *key) const
{
    const size_t place = place_of(key);
    if (place == entries_.size())
        throw std::invalid_argument(std::string("the dictionary lacks the key ") + key);
    return pmt::cdr(entries_[place].pair);
}

pmt::pmt_t dictionary::entries() const
{
    pmt::pmt_t all = given_count_ ? given_ : pmt::make_dict();
    for (size_t i = given_count_; i < entries_.size(); i++)
        all = pmt::dcons(entries_[i].pair, all);
    return all;
}

void describe_piece(dictionary &into, const cm_piece &piece)
{
    into.set("stream_id", piece.stream_id)
        .set("offset", piece.offset)
        .set("length", piece.length)
        .set("last", piece.last)
        .set("transport_stream", piece.transport_stream)
        .set("live", piece.live)
        .set("datagrams", piece.datagrams);
}

cm_piece piece_from(const dictionary &entries)
{
    return {static_cast<uint32_t>(entries.count("stream_id")),
            entries.count("offset"),
            static_cast<size_t>(entries.count("length")),
            entries.flag("last"),
            entries.flag("transport_stream"),
            entries.has("live") && entries.flag("live"),
            entries.has("datagrams") && entries.flag("datagrams")};
}

void describe_stream(dictionary &into, const cm_joiner_totals &totals)
{
    const pmt::pmt_t ranges = pmt::make_vector(totals.lost_range_count, pmt::PMT_NIL);
    for (size_t i = 0; i < totals.lost_range_count; i++)
        pmt::vector_set(ranges, i,
                        pmt::make_tuple(pmt::from_uint64(totals.lost_ranges[i].start),
                                        pmt::from_uint64(totals.lost_ranges[i].end)));
    into.set("streams_found", totals.streams_found)
        .set("ends_missing", totals.ends_missing)
        .set("bytes_good", totals.bytes_good)
        .set("bytes_lost", totals.bytes_lost)
        .set("bytes_skipped", totals.bytes_skipped)
        .set("bytes_replayed", totals.bytes_replayed)
        .set("datagrams_good", totals.datagrams_good)
        .set("datagrams_lost", totals.datagrams_lost)
        .set("lost_ranges", ranges);
}

} // namespace gr::codedmod
