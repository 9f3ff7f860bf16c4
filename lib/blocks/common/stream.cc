// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/stream.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>

#include <poll.h>

namespace gr::codedmod
{

bool input_ended(const block &reader, int available, size_t port)
{
    const auto input = reader.detail()->input(port);
    const thread::scoped_lock lock(*input->mutex());
    return input->done() && input->items_available() <= available;
}

bool output_is_empty(const block &writer)
{
    const auto output = writer.detail()->output(0);
    const thread::scoped_lock lock(*output->mutex());
    return output->bufsize() - output->space_available() <= 1; // one place always stays free
}

bool wait_for(int descriptor, short event)
{
    constexpr int wait_ms = 50;
    boost::this_thread::interruption_point();
    pollfd request{descriptor, event, 0};
    return poll(&request, 1, wait_ms) > 0;
}

} // namespace gr::codedmod
