// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/isdbt_settings.h>
#include <gnuradio/codedmod/reporter.h>

#include <map>

namespace gr::codedmod
{

/**
 * A transport stream, or a 204-byte broadcast stream, to the 188-byte slots of multiplex frames;
 * see cm_isdbt_multiplexer. It fails if the input is neither, or unless it is `live`, if it does
 * not fit.
 *
 * Status: packets_sent for layers A, B and C, and their bit_rates and excess_bit_rates;
 * bytes_skipped, broadcast_stream, error.
 */
class CODEDMOD_API isdbt_multiplexer : public reporter
{
public:
    using sptr = std::shared_ptr<isdbt_multiplexer>;

    /**
     * `routes` maps PIDs to "A", "B" or "C". Other PIDs go to the layer with the highest bit rate,
     * or with `heed_tables` to layer A if they belong to one-seg. The block then also follows a
     * broadcast stream's IIPs; if those change the layers, only isdbt_transmitter can follow it.
     */
    static sptr make(const isdbt_settings &settings, const std::map<int, std::string> &routes = {},
                     double sample_rate = CM_ISDBT_SAMPLE_RATE, bool live = false,
                     bool heed_tables = false, bool alarm = false);

    /** While it is on, every PMT gets the emergency descriptor. */
    virtual void set_alarm(bool alarm) = 0;
};

} // namespace gr::codedmod
