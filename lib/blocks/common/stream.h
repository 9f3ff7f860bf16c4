// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/restartable.h"

namespace gr::codedmod
{

constexpr long sample_buffer_items = 1 << 17;

/** With GNU Radio's buffers of 64 KiB, waking the threads costs more than the kernels do. */
inline void enlarge_outputs(block &writer, long items = sample_buffer_items)
{
    for (int port = 0; port < writer.output_signature()->max_streams(); port++)
        writer.set_min_output_buffer(port, items); // the form for all ports logs to stdout
}

/** Inputs or outputs of `T`. */
template <typename T>
io_signature::sptr stream_of(int ports = 1)
{
    return io_signature::make(ports, ports, sizeof(T));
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

/** Whether the readers have taken all that the block has written to its first output. */
bool output_is_empty(const block &writer);

/**
 * Waits a short while for one of poll()'s events, and lets the scheduler stop the block. A source
 * must wait like this until it has something: if it returned 0, it would be left alone for 0.25 s.
 */
bool wait_for(int descriptor, short event);

} // namespace gr::codedmod
