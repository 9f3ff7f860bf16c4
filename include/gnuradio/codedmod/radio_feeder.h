// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/codedmod/api.h>

#include <functional>

namespace gr::codedmod
{

/**
 * Stands before a radio's sink, and does for it what its driver leaves undone.
 *
 * It keeps 50 ms of samples before the sink, and starts a signal only when it has them. It ends
 * only when the last sample is on the air, or when the radio has taken none for three seconds.
 */
class CODEDMOD_API radio_feeder : virtual public block
{
public:
    using sptr = std::shared_ptr<radio_feeder>;

    /**
     * @param transfer_samples  it writes whole multiples of this, and fills the last with zeros
     * @param queue_samples     the most that the radio holds, or 0 if that is not known. As many
     *                          zeros push the end of the signal out
     * @param max_items         it ends after so many on each channel; 0 is no limit
     * @param radio_time        if given, every burst gets a "tx_time" tag by this clock, in seconds
     */
    static sptr make(double sample_rate, int channels = 1, int transfer_samples = 1,
                     int queue_samples = 0, uint64_t max_items = 0,
                     std::function<double()> radio_time = nullptr);

    /** Ends at once, whatever the radio still holds. Any thread may call this and the rest. */
    virtual void finish() = 0;

    /** Of the input. */
    virtual uint64_t items() const = 0;

    /** How often, by the computer's clock, the radio ran dry in the middle of a signal. */
    virtual uint64_t underruns() const = 0;

    /** Whether it has ended or was stopped. */
    virtual bool ended() const = 0;

    /** Whether it ended because the radio took no samples. */
    virtual bool silent() const = 0;
};

} // namespace gr::codedmod
