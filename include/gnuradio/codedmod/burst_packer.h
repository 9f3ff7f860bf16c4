// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * Cuts a file or a stream into numbered packets that say where they belong. Each comes out with its
 * CRC, scrambled, and with a "burst" tag on its first byte.
 */
class CODEDMOD_API burst_packer : virtual public block
{
public:
    using sptr = std::shared_ptr<burst_packer>;

    /** `packet_bytes` is 1 to 65535. */
    static sptr make(int packet_bytes = 1000, bool transport_stream = false);
};

/** The same for the PDUs, of 1 to 65535 bytes, on its "pdus" input. It logs and drops other
 * messages. */
class CODEDMOD_API burst_pdu_packer : virtual public block
{
public:
    using sptr = std::shared_ptr<burst_pdu_packer>;

    static sptr make();
};

} // namespace gr::codedmod
