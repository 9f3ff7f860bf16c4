// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/isdbt_receiver.h>

#include "common/dictionary.h"

#include <gnuradio/block.h>

namespace gr::codedmod
{

/*
 * Between the receiver's stages, a tag "isdbt_symbol" describes a symbol wherever it is not simply
 * the next one: at a restart, and when the FFT window has moved.
 */

void describe_settings(dictionary &into, const cm_isdbt_settings &settings);

class symbol_tagger
{
public:
    /** Call it for every symbol, with the offset of its first item. */
    void mark(block &writer, uint64_t offset, const cm_isdbt_symbol &symbol);

    /** The reader has lost its place, so the next symbol is marked as a restart. */
    void forget() { followed_ = false; }

private:
    int echo_centre_samples_ = 0;
    bool followed_ = false;
};

class symbol_follower
{
public:
    /** `items` is the length of a symbol of the given shape, in the stream that is followed. */
    explicit symbol_follower(size_t (*items)(const cm_isdbt_shape &)) : items_of_(items) {}

    /** Whether a whole symbol is in sight. Throws if the stream does not start with a tag. */
    bool ready(block &reader, uint64_t offset, size_t available);

    const cm_isdbt_symbol &symbol() const { return symbol_; }
    size_t items() const { return items_; }

    /** How many items ready() needs to get further. */
    size_t needed() const { return described_ ? items_ : 1; }

    /** Goes on to the next symbol, and returns the length of this one. */
    size_t pass();

    /** The stream will start again, with a tag. */
    void forget() { *this = symbol_follower(items_of_); }

private:
    size_t (*items_of_)(const cm_isdbt_shape &);
    cm_isdbt_symbol symbol_{};
    size_t items_ = 0;
    bool described_ = false;
};

} // namespace gr::codedmod
