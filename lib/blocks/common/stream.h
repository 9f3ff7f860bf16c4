// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::codedmod
{

/**
 * Items to ask for in set_min_output_buffer() on a stream of samples or points. With GNU Radio's
 * default of 64 KiB, waking the threads costs more than the kernels do.
 */
constexpr long sample_buffer_items = 1 << 17;

/** One input or output of `T`. */
template <typename T>
io_signature::sptr stream_of()
{
    return io_signature::make(1, 1, sizeof(T));
}

/**
 * Whether nothing will follow the `available` items on the block's first input. A block that holds
 * data back asks for no input in forecast() once input_ended(*this, 0), flushes, and returns
 * WORK_DONE.
 */
bool input_ended(const block &reader, int available);

} // namespace gr::codedmod
