// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/tag_mover.h"

#include <gnuradio/block_detail.h>

namespace gr::codedmod
{

static bool is_length(const tag_t &tag)
{
    if (!pmt::is_symbol(tag.key) || !pmt::is_integer(tag.value) || pmt::to_long(tag.value) < 0)
        return false;
    const std::string key = pmt::symbol_to_string(tag.key), ending = "_len";
    return key.size() >= ending.size() && key.substr(key.size() - ending.size()) == ending;
}

void tag_mover::set_ratio(block &owner, size_t in_items, size_t out_items)
{
    in_items_ = in_items;
    out_items_ = out_items;
    owner.set_tag_propagation_policy(block::TPP_DONT);
}

void tag_mover::align(block &owner)
{
    if (!in_items_)
        return;
    in_origin_ = owner.nitems_read(0);
    out_origin_ = owner.nitems_written(0);
}

uint64_t tag_mover::place_of(uint64_t offset) const
{
    const uint64_t runs = (offset - in_origin_) / in_items_,
                   rest = (offset - in_origin_) % in_items_;
    const uint64_t rounding = out_items_ > in_items_ ? in_items_ - 1 : 0;
    return out_origin_ + runs * out_items_ + (rest * out_items_ + rounding) / in_items_;
}

void tag_mover::move(block &owner, size_t count) const
{
    if (!in_items_ || !count)
        return;
    std::vector<tag_t> tags;
    const uint64_t first = owner.nitems_read(0);
    owner.detail()->get_tags_in_range(tags, 0, first, first + count, owner.unique_id());
    for (tag_t &tag : tags) {
        const uint64_t place = place_of(tag.offset);
        if (is_length(tag))
            tag.value =
                pmt::from_long(long(place_of(tag.offset + pmt::to_long(tag.value)) - place));
        tag.offset = place;
        owner.detail()->add_item_tag(0, tag);
    }
}

} // namespace gr::codedmod
