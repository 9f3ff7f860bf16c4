// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/stream.h>

#include <pmt/pmt.h>

#include <type_traits>

namespace gr::codedmod
{

/**
 * A PMT dictionary, written and read with C++ values. It is unpacked once, because PMT's own
 * look-ups would cost a burst more than its modulation.
 */
class dictionary
{
public:
    dictionary() = default;
    explicit dictionary(const pmt::pmt_t &entries);

    /** Text becomes a symbol, which is never freed: give it only words from a fixed list. */
    template <typename T>
    dictionary &set(const char *key, const T &value)
    {
        put(key, wrap(value));
        return *this;
    }

    bool has(const char *key) const { return place_of(key) < entries_.size(); }

    /** Throws std::invalid_argument if the key is missing. */
    pmt::pmt_t at(const char *key) const;
    uint64_t count(const char *key) const { return pmt::to_uint64(at(key)); }
    bool flag(const char *key) const { return pmt::to_bool(at(key)); }
    std::string text(const char *key) const { return pmt::symbol_to_string(at(key)); }
    pmt::pmt_t entries() const;

private:
    struct entry {
        std::string name; // empty for a key that is no symbol
        pmt::pmt_t pair;
    };

    size_t place_of(const char *key) const;
    void put(const char *key, const pmt::pmt_t &value);

    template <typename T>
    static pmt::pmt_t wrap(const std::vector<T> &values)
    {
        pmt::pmt_t items = pmt::make_vector(values.size(), pmt::PMT_NIL);
        for (size_t i = 0; i < values.size(); i++)
            pmt::vector_set(items, i, wrap(values[i]));
        return items;
    }

    template <typename T>
    static pmt::pmt_t wrap(const T &value)
    {
        if constexpr (std::is_same_v<T, pmt::pmt_t>)
            return value;
        else if constexpr (std::is_same_v<T, bool>)
            return pmt::from_bool(value);
        else if constexpr (std::is_floating_point_v<T>)
            return pmt::from_double(value);
        else if constexpr (std::is_unsigned_v<T>)
            return pmt::from_uint64(value);
        else if constexpr (std::is_integral_v<T>)
            return pmt::from_long(value);
        else
            return pmt::intern(value);
    }

    std::vector<entry> entries_;
    // What it was made from, and how many entries that holds. None once one of those has changed.
    pmt::pmt_t given_;
    size_t given_count_ = 0;
};

/** The keys under which every system describes a piece of a stream, and a stream's totals. */
void describe_piece(dictionary &into, const cm_piece &piece);
cm_piece piece_from(const dictionary &entries);
void describe_stream(dictionary &into, const cm_joiner_totals &totals);

} // namespace gr::codedmod
