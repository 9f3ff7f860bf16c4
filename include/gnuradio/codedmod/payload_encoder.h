// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** The encoder of a single-carrier system, between the burst packer and the burst modulator. */
class CODEDMOD_API payload_encoder : virtual public block
{
public:
    /** The most data that fits into a burst with this code. */
    virtual size_t max_packet_bytes() = 0;

    /** The length of a burst, with its head, that carries `packet_bytes` of a stream. */
    virtual size_t burst_symbols(size_t packet_bytes) = 0;
};

} // namespace gr::codedmod
