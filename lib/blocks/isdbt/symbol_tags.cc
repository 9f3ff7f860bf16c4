// SPDX-License-Identifier: GPL-3.0-or-later
#include "isdbt/symbol_tags.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/codedmod/isdbt_settings.h>

namespace gr::codedmod
{

static const pmt::pmt_t &symbol_key()
{
    static const pmt::pmt_t key = pmt::mp("isdbt_symbol");
    return key;
}

void describe_settings(dictionary &into, const cm_isdbt_settings &settings)
{
    const isdbt_settings named(settings);
    into.set("mode", settings.mode)
        .set("guard", named.guard())
        .set("partial", named.partial())
        .set("layers", named.layers());
}

static cm_isdbt_symbol symbol_from(const dictionary &tag)
{
    const isdbt_settings settings(int(tag.count("mode")), tag.text("guard"), tag.flag("partial"),
                                  tag.text("layers"));
    if (tag.flag("oneseg") && !settings.partial())
        throw std::invalid_argument("one-seg needs partial reception");
    return {settings.get(), tag.flag("oneseg"),
            unsigned(tag.count("index") % CM_ISDBT_FRAME_SYMBOLS), tag.flag("restart"),
            int(pmt::to_long(tag.at("echo_centre_samples")))};
}

void symbol_tagger::mark(block &writer, uint64_t offset, const cm_isdbt_symbol &symbol)
{
    const bool restart = !std::exchange(followed_, true) || symbol.restart;
    if (!restart && symbol.echo_centre_samples == echo_centre_samples_)
        return;
    echo_centre_samples_ = symbol.echo_centre_samples;
    dictionary tag;
    describe_settings(tag, symbol.settings);
    tag.set("oneseg", symbol.oneseg)
        .set("index", symbol.index)
        .set("restart", restart)
        .set("echo_centre_samples", symbol.echo_centre_samples);
    tag_t placed;
    placed.offset = offset;
    placed.key = symbol_key();
    placed.value = tag.entries();
    writer.detail()->add_item_tag(0, placed);
}

bool symbol_follower::ready(block &reader, uint64_t offset, size_t available)
{
    if (!described_ && available) {
        std::vector<tag_t> tags;
        reader.detail()->get_tags_in_range(tags, 0, offset, offset + 1, symbol_key(),
                                           reader.unique_id());
        if (!tags.empty()) {
            const cm_isdbt_symbol before =
                std::exchange(symbol_, symbol_from(dictionary(tags[0].value)));
            symbol_.restart |= symbol_.oneseg != before.oneseg ||
                               !cm_isdbt_settings_equal(&symbol_.settings, &before.settings);
            items_ = items_of_(cm_isdbt_shape_of(&symbol_.settings, symbol_.oneseg));
        }
        if (!items_)
            throw std::invalid_argument(
                "the input must start with an isdbt_symbol tag, as that of the stage before does");
        described_ = true;
    }
    return described_ && available >= items_;
}

size_t symbol_follower::pass()
{
    symbol_.index = (symbol_.index + 1) % CM_ISDBT_FRAME_SYMBOLS;
    symbol_.restart = described_ = false;
    return items_;
}

} // namespace gr::codedmod
