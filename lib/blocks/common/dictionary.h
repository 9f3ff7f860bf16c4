// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/stream.h>

#include <pmt/pmt.h>

#include <type_traits>

namespace gr::codedmod
{

/** A PMT dictionary, written and read with C++ values. */
class dictionary
{
public:
    dictionary() = default;
    explicit dictionary(pmt::pmt_t entries) : entries_(std::move(entries)) {}

    /** Text becomes a symbol, which is never freed: give it only words from a fixed list. */
    template <typename T>
    dictionary &set(const char *key, const T &value)
    {
        entries_ = pmt::dict_add(entries_, pmt::mp(key), wrap(value));
        return *this;
    }

    bool has(const char *key) const { return pmt::dict_has_key(entries_, pmt::mp(key)); }

    /** Throws std::invalid_argument if the key is missing. */
    pmt::pmt_t at(const char *key) const;
    uint64_t count(const char *key) const { return pmt::to_uint64(at(key)); }
    bool flag(const char *key) const { return pmt::to_bool(at(key)); }
    std::string text(const char *key) const { return pmt::symbol_to_string(at(key)); }
    const pmt::pmt_t &entries() const { return entries_; }

private:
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

    pmt::pmt_t entries_ = pmt::make_dict();
};

/** The keys under which every system describes a piece of a stream, and a stream's totals. */
void describe_piece(dictionary &into, const cm_piece &piece);
cm_piece piece_from(const dictionary &entries);
void describe_stream(dictionary &into, const cm_joiner_totals &totals);

} // namespace gr::codedmod
