// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

namespace gr::codedmod
{

/** Stands beside a radio, passes its samples and tags, and gives its endless stream an end. */
class CODEDMOD_API radio_tap : virtual public block
{
public:
    using sptr = std::shared_ptr<radio_tap>;

    /**
     * It ends after `max_items` on each channel; 0 is no limit. If it `watches`, it also ends when
     * no sample has come for three seconds.
     */
    static sptr make(int channels = 1, uint64_t max_items = 0, bool watches = false);

    /** Ends the stream, even if the radio has stalled. Any thread may call this and the rest. */
    virtual void finish() = 0;

    virtual uint64_t items() const = 0;

    /** UHD tags the first sample with "rx_time", and again the first after each overflow. */
    virtual uint64_t time_tags() const = 0;

    /** Whether it ended because no samples came. */
    virtual bool silent() const = 0;
};

} // namespace gr::codedmod
