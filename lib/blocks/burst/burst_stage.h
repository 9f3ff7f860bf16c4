// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "burst/burst_tags.h"
#include "common/stage.h"

namespace gr::codedmod
{

/**
 * A stage, or a reporting one, that works on whole bursts. It gathers each in memory of its own, so
 * the largest passes with any buffers.
 */
template <typename Stage, typename In, typename Out>
class burst_stage : public Stage
{
protected:
    using typename Stage::input;
    using typename Stage::output;

    /** The tag's entry `length_key` counts the items of a burst in the input. */
    explicit burst_stage(const char *length_key, int output_step = 1)
        : Stage(output_step), length_key_(length_key)
    {
    }

    /**
     * Takes the items of each input. It may add to `tag`, and returns how many items emit() is to
     * write.
     */
    virtual size_t convert(dictionary &tag, std::vector<std::vector<In>> &items) = 0;

    /** By default it copies from `results`. */
    virtual void emit(const output &out, size_t first, size_t count)
    {
        for (size_t port = 0; port < results.size(); port++)
            std::copy_n(&results[port][first], count, out.port(port));
    }

    std::vector<std::vector<Out>> results;
    bool more_waiting = false; /**< for convert(): whether input follows its burst already */
    uint64_t bursts_cut = 0;   /**< by the next one or by the end of the input */

    size_t needed() const override { return emitted_ == length_; }

    void process(input &in, output &out, bool ended) override
    {
        while (emitted_ < length_ ? out.left : in.left) {
            if (emitted_ < length_)
                write(out);
            else
                take(in);
        }
        if (ended && !in.left && std::exchange(missing_, 0))
            bursts_cut++;
    }

    /** A burst that was partly written is written again, from its tags on. */
    void resume() override
    {
        if (std::exchange(missing_, 0))
            bursts_cut++;
        if (emitted_ < length_)
            emitted_ = 0;
    }

    void reset() override { bursts_cut = missing_ = length_ = emitted_ = 0; }

    /** Takes input, as far as the end of one burst. */
    void take(input &in)
    {
        if (missing_ || find_burst(in))
            gather(in);
    }

private:
    bool find_burst(input &in)
    {
        const auto value = this->skip_to_tag(in, burst_key());
        if (!value)
            return false;
        tag_ = dictionary(*value);
        missing_ = size_t(tag_.count(length_key_));
        if (missing_ < 1 || missing_ > 3 * CM_BURST_MAX_SYMBOLS)
            throw std::invalid_argument("a burst tag has an impossible length");
        items_.resize(in.starts.size());
        for (auto &items : items_)
            items.resize(missing_);
        return true;
    }

    void gather(input &in)
    {
        const size_t count = std::min(missing_, in.left), held = items_[0].size() - missing_;
        std::vector<tag_t> early;
        this->get_tags_in_range(early, 0, in.offset + !held, in.offset + count, burst_key());
        if (!early.empty()) {
            in.advance(std::min_element(early.begin(), early.end(), tag_t::offset_compare)->offset -
                       in.offset);
            missing_ = 0;
            bursts_cut++;
            return;
        }
        for (size_t port = 0; port < items_.size(); port++)
            std::copy_n(in.port(port), count, &items_[port][held]);
        in.advance(count);
        missing_ -= count;
        if (!missing_) {
            emitted_ = 0;
            more_waiting = in.left;
            length_ = convert(tag_, items_);
        }
    }

    void write(output &out)
    {
        if (!emitted_) {
            this->add_item_tag(0, out.offset, burst_key(), tag_.entries());
            for (size_t port = 0; port < out.starts.size(); port++)
                this->add_item_tag(port, out.offset, pmt::mp("packet_len"),
                                   pmt::from_long(long(length_)));
        }
        const size_t count = std::min(length_ - emitted_, out.left);
        emit(out, emitted_, count);
        emitted_ += count;
        out.advance(count);
    }

    const char *length_key_;
    dictionary tag_;
    std::vector<std::vector<In>> items_;
    size_t missing_ = 0; // of the input
    size_t length_ = 0;  // of the output
    size_t emitted_ = 0;
};

} // namespace gr::codedmod
