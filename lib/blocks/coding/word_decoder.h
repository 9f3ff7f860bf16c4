// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/stream.h"

namespace gr::codedmod
{

/**
 * A block that turns each word of `In` into bytes, with an optional second input that holds a
 * `Hint` for each item. Tags pass from the first input alone, and stay inside their word.
 */
template <typename Interface, typename In, typename Hint>
class word_decoder : public restartable<Interface>
{
protected:
    static io_signature::sptr inputs()
    {
        return io_signature::makev(1, 2, {sizeof(In), sizeof(Hint)});
    }

    word_decoder(size_t word_items, size_t word_bytes, const char *outcome_key)
        : word_items_(int(word_items)), word_bytes_(int(word_bytes)),
          outcome_key_(pmt::mp(outcome_key))
    {
        this->set_output_multiple(word_bytes_);
        this->set_relative_rate(uint64_t{word_bytes}, uint64_t{word_items});
        enlarge_outputs(*this);
        this->carry_tags(word_items, word_bytes);
    }

    /** `hints` may be null. An outcome other than 0 becomes a tag on the first byte. */
    virtual long decode(const In *word, const Hint *hints, uint8_t *bytes) = 0;

    void forecast(int room, gr_vector_int &required) override
    {
        const int64_t items = int64_t{room} / word_bytes_ * word_items_;
        std::fill(required.begin(), required.end(), int(std::min<int64_t>(items, INT_MAX)));
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &in,
                     gr_vector_void_star &out) override
    {
        const int words =
            std::min(room / word_bytes_,
                     *std::min_element(available.begin(), available.end()) / word_items_);
        const uint64_t written = this->nitems_written(0);
        this->move_tags(words * word_items_);
        for (int i = 0; i < words; i++) {
            const Hint *hints =
                in.size() > 1 ? static_cast<const Hint *>(in[1]) + i * word_items_ : nullptr;
            const long outcome = decode(static_cast<const In *>(in[0]) + i * word_items_, hints,
                                        static_cast<uint8_t *>(out[0]) + i * word_bytes_);
            if (outcome)
                this->add_item_tag(0, written + i * word_bytes_, outcome_key_,
                                   pmt::from_long(outcome));
        }
        this->consume_each(words * word_items_);
        return words * word_bytes_;
    }

private:
    const int word_items_;
    const int word_bytes_;
    const pmt::pmt_t outcome_key_;
};

} // namespace gr::codedmod
