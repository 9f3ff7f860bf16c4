// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/stream.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>

namespace gr::codedmod
{

bool input_ended(const block &reader, int available, size_t port)
{
    const auto input = reader.detail()->input(port);
    const thread::scoped_lock lock(*input->mutex());
    return input->done() && input->items_available() <= available;
}

} // namespace gr::codedmod
