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

/** Points, and beside them their weights. */
inline io_signature::sptr weighted_points(bool optional_weights = false)
{
    return io_signature::make2(optional_weights ? 1 : 2, 2, sizeof(gr_complex), sizeof(float));
}

/**
 * Whether nothing will follow the `available` items on one of the block's inputs. A block that
 * holds data back asks for no input in forecast() once input_ended(*this, 0), flushes, and returns
 * WORK_DONE.
 */
bool input_ended(const block &reader, int available, size_t port = 0);

} // namespace gr::codedmod
