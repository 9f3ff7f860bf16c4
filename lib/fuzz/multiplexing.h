// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "target.h"

#include <codedmod/isdbt_transmitter.h>

namespace fuzz
{

/** Sends a stream through a multiplexer. Returns whether layer A got a packet of it. */
inline bool multiplex(const cm_isdbt_multiplexer_config &config, const bytes &stream, bool alarm)
{
    constexpr size_t slots_in_a_read = 200;
    const auto multiplexer =
        cm::create(cm_isdbt_multiplexer_create, cm_isdbt_multiplexer_destroy, &config);
    cm_isdbt_multiplexer_set_alarm(multiplexer.get(), alarm);
    bytes slots(slots_in_a_read * CM_ISDBT_PACKET_BYTES);
    for (size_t done = 0, i = 0; i < most_reads; i++) {
        if (done < stream.size())
            done +=
                cm_isdbt_multiplexer_write(multiplexer.get(), &stream[done], stream.size() - done);
        else
            cm_isdbt_multiplexer_finish(multiplexer.get());
        cm_isdbt_multiplexer_read(multiplexer.get(), slots.data(), slots_in_a_read);
    }
    return cm_isdbt_multiplexer_get_status(multiplexer.get())->packets_sent[0] > 0;
}

} // namespace fuzz
