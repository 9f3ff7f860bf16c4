// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::codedmod
{

/**
 * Carries tags from a block's first input to its first output, where `in_items` become `out_items`.
 * A length tag, which is a whole number whose key ends in "_len", then measures the same stretch of
 * the output. Places are rounded up where the stream grows and down where it shrinks, so a decoder
 * puts each tag back where its encoder found it.
 */
class tag_mover
{
public:
    /** Also turns off GNU Radio's own propagation. */
    void set_ratio(block &owner, size_t in_items, size_t out_items);

    /** The next input item and the next output item belong together. */
    void align(block &owner);

    /** Moves the tags of the next `count` input items. Call it before they are consumed. */
    void move(block &owner, size_t count) const;

private:
    uint64_t place_of(uint64_t offset) const;

    uint64_t in_items_ = 0, out_items_ = 0;
    uint64_t in_origin_ = 0, out_origin_ = 0;
};

} // namespace gr::codedmod
