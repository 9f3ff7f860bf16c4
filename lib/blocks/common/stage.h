// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/stream.h"

#include <array>
#include <optional>

namespace gr::codedmod
{

/** What one call may read or write of a stream. */
template <typename T>
struct window {
    T *next;
    size_t left;
    uint64_t offset; /**< of `next` in the stream */
    const std::vector<std::conditional_t<std::is_const_v<T>, const void, void> *> &starts;

    /** `next` on the first few ports. */
    std::array<T *, 4> ports() const
    {
        std::array<T *, 4> all{};
        for (size_t number = 0; number < std::min(starts.size(), all.size()); number++)
            all[number] = port(number);
        return all;
    }

    /** `next` on any port. All ports keep in step. */
    template <typename Item = T>
    Item *port(size_t number) const
    {
        return static_cast<Item *>(starts[number]) + (next - static_cast<T *>(starts[0]));
    }

    /** Moves on by `count` items, and returns the first of them. */
    T *advance(size_t count)
    {
        next += count;
        left -= count;
        offset += count;
        return next - count;
    }
};

/**
 * A block that holds data back, and flushes it when the input ends.
 * It places its own tags, unless it calls carry_tags().
 */
template <typename Interface, typename In, typename Out>
class stage : public restartable<Interface>
{
protected:
    using input = window<const In>;
    using output = window<Out>;

    /** process() always has room for `output_step` items. */
    explicit stage(int output_step = 1)
    {
        this->set_output_multiple(output_step);
        enlarge_outputs(*this);
        this->set_tag_propagation_policy(block::TPP_DONT);
    }

    /** How many items process() needs to make progress; 0 while output is waiting. */
    virtual size_t needed() const = 0;

    /** `ended` says that nothing follows `in`. The block is then done when a call moves nothing. */
    virtual void process(input &in, output &out, bool ended) = 0;

    /** Whether output may come as time passes, without more input. The block then goes on. */
    virtual bool is_waiting() const { return false; }

    /** Drops the input up to the next tag `key`, and returns that tag's value if one is in sight.
     */
    std::optional<pmt::pmt_t> skip_to_tag(input &in, const pmt::pmt_t &key)
    {
        std::vector<tag_t> tags;
        // It is nearly always on the first item, and the whole input may hold hundreds.
        this->get_tags_in_range(tags, 0, in.offset, in.offset + std::min<size_t>(in.left, 1), key);
        if (tags.empty())
            this->get_tags_in_range(tags, 0, in.offset, in.offset + in.left, key);
        if (tags.empty()) {
            in.advance(in.left);
            return std::nullopt;
        }
        const auto first = std::min_element(tags.begin(), tags.end(), tag_t::offset_compare);
        in.advance(first->offset - in.offset);
        return first->value;
    }

    void forecast(int, gr_vector_int &required) override
    {
        this->nap_if_idle();
        for (size_t port = 0; port < required.size(); port++)
            required[port] = input_ended(*this, INT_MAX, port) ? 0 : static_cast<int>(needed());
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    try {
        const int count = *std::min_element(available.begin(), available.end());
        bool ended = false;
        for (size_t port = 0; port < inputs.size(); port++)
            ended |= input_ended(*this, count, port);
        input in{static_cast<const In *>(inputs[0]), size_t(count), this->nitems_read(0), inputs};
        output out{static_cast<Out *>(outputs[0]), size_t(room), this->nitems_written(0), outputs};
        process(in, out, ended);
        const int consumed = count - int(in.left), produced = room - int(out.left);
        this->move_tags(consumed);
        this->consume_each(consumed);
        if (consumed || produced)
            return produced;
        if (is_waiting()) {
            this->mark_idle();
            return 0;
        }
        return ended ? block::WORK_DONE : 0;
    } catch (const std::exception &error) {
        return this->fail(error);
    }
};

} // namespace gr::codedmod
