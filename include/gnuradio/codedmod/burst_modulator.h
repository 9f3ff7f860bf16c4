// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/**
 * An encoder's symbols to samples: adds the heads and shapes the pulses. There is an input and an
 * output for each antenna. Bursts carry the tags tx_sob, tx_eob and packet_len, as radios expect
 * them. After a diversity encoder with one output, the tag "antenna" marks each sample at which an
 * RF switch must change, with the number of the next antenna.
 */
class CODEDMOD_API burst_modulator : virtual public block
{
public:
    using sptr = std::shared_ptr<burst_modulator>;

    /** `sps`, the samples in a symbol, is 2 to 32. */
    static sptr make(int sps = 2, int antennas = 1);
};

} // namespace gr::codedmod
