// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/stream.h"

namespace gr::codedmod
{

/**
 * A block that turns each run of `in_items` into a run of `out_items`. A tag on the first item of a
 * run stays on the first item.
 */
template <typename Interface>
class chunked : public restartable<Interface>
{
protected:
    /** Call this once the kernel has accepted the sizes. */
    void set_chunks(size_t in_items, size_t out_items)
    {
        in_items_ = static_cast<int>(in_items);
        out_items_ = static_cast<int>(out_items);
        this->set_output_multiple(out_items_);
        this->set_relative_rate(uint64_t{out_items}, uint64_t{in_items});
        this->carry_tags(in_items, out_items);
        enlarge_outputs(*this);
    }

    virtual void convert(const void *in, void *out) = 0;

    void forecast(int room, gr_vector_int &required) override
    {
        required[0] = room / out_items_ * in_items_;
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        const size_t in_bytes = in_items_ * this->input_signature()->sizeof_stream_item(0);
        const size_t out_bytes = out_items_ * this->output_signature()->sizeof_stream_item(0);
        const int chunks = std::min(room / out_items_, available[0] / in_items_);
        for (int i = 0; i < chunks; i++)
            convert(static_cast<const char *>(inputs[0]) + i * in_bytes,
                    static_cast<char *>(outputs[0]) + i * out_bytes);
        this->move_tags(chunks * in_items_);
        this->consume_each(chunks * in_items_);
        return chunks * out_items_;
    }

private:
    int in_items_ = 1;
    int out_items_ = 1;
};

} // namespace gr::codedmod
