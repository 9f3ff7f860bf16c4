// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/codedmod/burst_modulator.h>

#include <codedmod/diversity.h>
#include <codedmod/kernel.hpp>

#include "burst/burst_stage.h"

namespace gr::codedmod
{

class burst_modulator_impl
    : public burst_stage<stage<burst_modulator, gr_complex, gr_complex>, gr_complex, gr_complex>
{
public:
    burst_modulator_impl(cm::kernel<cm_burst_modulator> kernel, int sps, int antennas)
        : block("burst_modulator", stream_of<gr_complex>(antennas),
                stream_of<gr_complex>(antennas)),
          burst_stage("symbols", sps), sps_(sps), kernel_(std::move(kernel))
    {
    }

private:
    size_t convert(dictionary &tag, std::vector<std::vector<gr_complex>> &items) override
    {
        header_ = header_from(tag);
        switched_ = header_.antennas > 1 && items.size() == 1;
        if (header_.antennas != items.size() && !switched_)
            throw cm::parameter_error("antennas", "antennas must be the encoder's " +
                                                      std::to_string(header_.antennas));
        symbols_ = &items;
        const bool pauses = (!header_.piece || tag.has("live")) && !more_waiting;
        return samples_ = sps_ * (cm_burst_length(&header_) + (pauses ? CM_BURST_LAG_SYMBOLS : 0));
    }

    void emit(const output &out, size_t first, size_t count) override
    {
        for (unsigned antenna = 0; antenna < symbols_->size(); antenna++) {
            cm_burst_modulate(
                kernel_.get(), &header_, switched_ ? unsigned{CM_BURST_ALL_ANTENNAS} : antenna,
                (*symbols_)[antenna].data(), first / sps_, count / sps_, out.port(antenna));
            if (first == 0)
                add_item_tag(antenna, out.offset, pmt::mp("tx_sob"), pmt::PMT_T);
            if (first + count == samples_)
                add_item_tag(antenna, out.offset + count - 1, pmt::mp("tx_eob"), pmt::PMT_T);
        }
        if (switched_)
            tag_changes(out, first, count);
    }

    void tag_changes(const output &out, size_t first, size_t count)
    {
        if (first == 0)
            changes_ = 0;
        cm_diversity_change change;
        for (; cm_diversity_change_at(&header_, changes_, &change) &&
               change.symbol * sps_ < first + count;
             changes_++)
            add_item_tag(0, out.offset + change.symbol * sps_ - first, pmt::mp("antenna"),
                         pmt::from_long(change.antenna));
    }

    const size_t sps_;
    cm::kernel<cm_burst_modulator> kernel_;
    cm_burst_header header_{};
    bool switched_ = false; // all antennas share one output
    size_t changes_ = 0;    // of this burst, that have their tags
    size_t samples_ = 0;
    const std::vector<std::vector<gr_complex>> *symbols_ = nullptr;
};

burst_modulator::sptr burst_modulator::make(int sps, int antennas)
{
    if (antennas < 1 || antennas > CM_BURST_MAX_ANTENNAS)
        throw cm::parameter_error("antennas", "antennas must be 1 to 4");
    return gnuradio::make_block_sptr<burst_modulator_impl>(
        cm::create(cm_burst_modulator_create, cm_burst_modulator_destroy, sps), sps, antennas);
}

} // namespace gr::codedmod
