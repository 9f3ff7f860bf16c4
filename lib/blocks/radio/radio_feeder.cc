// SPDX-License-Identifier: GPL-3.0-or-later
/*
 * No driver says how much it still holds, and Soapy's block never asks for underruns. So the feeder
 * keeps an estimate of its own: the time at which the radio will have played all that it was given.
 * Samples move that time on by their length. If it has passed in the middle of a signal, there was
 * an underrun; at the end, the feeder waits for it.
 *
 * Samples are first written to the output without being produced. They are "held" there until they
 * make whole transfers.
 */

#include <codedmod/kernel.hpp>
#include <gnuradio/codedmod/radio_feeder.h>

#include "common/stream.h"
#include "radio/limits.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>

#include <atomic>
#include <cmath>

namespace gr::codedmod
{

class radio_feeder_impl : public restartable<radio_feeder>
{
public:
    radio_feeder_impl(double sample_rate, int channels, size_t transfer, size_t queue,
                      uint64_t max_items, std::function<double()> radio_time)
        : block("radio_feeder", stream_of<gr_complex>(channels), stream_of<gr_complex>(channels)),
          rate_(sample_rate), transfer_(transfer), queue_(queue),
          batch_((size_t(buffer_s * sample_rate) / transfer + 1) * transfer),
          max_items_(max_items ? max_items : UINT64_MAX), radio_time_(std::move(radio_time))
    {
        // The scheduler offers at most half of a buffer, and this one is never full.
        enlarge_outputs(*this, long(2 * batch_ + 2));
        set_max_noutput_items(int(batch_));
        set_tag_propagation_policy(TPP_DONT);
    }

    void finish() override { finished_ = true; }
    uint64_t items() const override { return items_; }
    uint64_t underruns() const override { return underruns_; }
    bool ended() const override { return has_stopped(); }
    bool silent() const override { return silent_; }

    bool start() override
    {
        run_ = {};
        watchdog_.reset();
        return restartable::start();
    }

private:
    static constexpr double buffer_s = 0.05;
    static constexpr double lead_s = 0.03;     // of a timed burst; less than the buffer, or it gaps
    static constexpr double burst_gap = 64;    // samples, in which a USRP ends a timed burst
    static constexpr double last_wait_s = 0.1; // for what is on its way over USB or Ethernet
    static constexpr double slowest_clock = 1.0002;    // a radio's, against the computer's
    static constexpr size_t longest_queue = 5'000'000; // a LimeSDR's holds 4 million samples

    /** What a start or a restart of the flowgraph forgets. */
    struct run {
        size_t held = 0;
        size_t unread = 0;            // by the sink
        uint64_t read = 0;            // by the sink, at the last look
        std::vector<uint64_t> starts; // of the bursts among the held samples
        bool in_burst = false;        // at the end of the held samples
        bool on_air = false;          // in a burst, at the end of the produced ones
        bool draining = false;
        size_t zeros_owed = 0;
        double dry_at = 0;  // by the computer's clock
        double free_at = 0; // by the radio's: the end of the timed samples
    };

    void reset() override
    {
        finished_ = silent_ = false;
        items_ = underruns_ = 0;
    }

    void forecast(int, gr_vector_int &required) override
    {
        nap_if_idle();
        const bool empty = !run_.held && !run_.unread && !run_.draining && !finished_;
        for (size_t port = 0; port < required.size(); port++)
            required[port] = empty && !input_ended(*this, 0, port);
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        // After a call that produced nothing, the scheduler would wait for the sink's call to end,
        // and that lasts until the radio has taken all. So every call passes for a productive one.
        detail()->d_produce_or = 1;
        look_at_sink();
        if (finished_ || silent_ || has_drained())
            return WORK_DONE;
        if (size_t(room) < batch_)
            return fail(std::length_error("its output buffer is too small; set no maximum for it"));
        const size_t offered = *std::min_element(available.begin(), available.end());
        const size_t space = batch_ - std::min(batch_, run_.held + run_.unread);
        size_t taken = 0;
        if (run_.draining) {
            const size_t zeros = std::min(run_.zeros_owed, space);
            hold_zeros(outputs, zeros);
            run_.zeros_owed -= zeros;
        } else if (space && is_at_end(offered)) {
            end_burst(outputs);
            run_.draining = true;
            run_.zeros_owed = queue_;
        } else if (space && offered && has_run_dry()) {
            underruns_++;
            run_.on_air = false;
            if (radio_time_) // only a new timed burst brings the channels back in step
                end_burst(outputs);
        } else {
            taken = std::min<uint64_t>({offered, space, max_items_ - items_});
            hold(inputs, outputs, taken);
        }
        const int produced = int(release(outputs, taken == offered));
        return taken || produced ? produced : rest();
    }

    int rest()
    {
        mark_idle();
        return 0;
    }

    void look_at_sink()
    {
        const auto buffer = detail()->output(0);
        const thread::scoped_lock lock(*buffer->mutex());
        run_.unread = size_t(buffer->bufsize() - 1 - buffer->space_available());
        const uint64_t read = buffer->nitems_written() - run_.unread;
        if (std::exchange(run_.read, read) != read || !run_.unread) {
            watchdog_.reset();
        } else if (watchdog_.has_expired()) {
            silent_ = true;
            d_logger->error("the radio has stopped taking samples");
        }
        // A radio that leaves samples waiting is not dry, however late it started.
        if (!has_run_dry())
            run_.dry_at = std::max(
                run_.dry_at, run_.unread ? steady_seconds() + double(run_.unread) / rate_ : 0);
    }

    bool is_at_end(size_t offered) const
    {
        bool at_end = items_ >= max_items_;
        for (int port = 0; !offered && port < detail()->ninputs(); port++)
            at_end |= input_ended(*this, 0, port);
        return at_end;
    }

    bool has_run_dry() const { return run_.on_air && steady_seconds() > run_.dry_at; }

    bool has_drained() const
    {
        return run_.draining && !run_.zeros_owed && !run_.held && !run_.unread &&
               (queue_ || steady_seconds() > run_.dry_at + last_wait_s);
    }

    void tag_all(uint64_t offset, const pmt::pmt_t &key, const pmt::pmt_t &value)
    {
        for (int port = 0; port < detail()->noutputs(); port++)
            add_item_tag(port, offset, key, value);
    }

    /** A burst starts with the first sample, and with each after a "tx_eob". */
    void hold(const gr_vector_const_void_star &inputs, gr_vector_void_star &outputs, size_t count)
    {
        if (!count)
            return;
        for (size_t port = 0; port < inputs.size(); port++)
            std::copy_n(static_cast<const gr_complex *>(inputs[port]), count,
                        static_cast<gr_complex *>(outputs[port]) + run_.held);
        const uint64_t first = nitems_written(0) + run_.held;
        if (!std::exchange(run_.in_burst, true))
            run_.starts.push_back(first);
        std::vector<tag_t> ends;
        get_tags_in_window(ends, 0, 0, count, end_key_);
        std::sort(ends.begin(), ends.end(), tag_t::offset_compare);
        for (const tag_t &end : ends) {
            const size_t length = end.offset - nitems_read(0) + 1;
            tag_all(first + length - 1, end_key_, pmt::PMT_T);
            run_.in_burst = length < count;
            if (run_.in_burst)
                run_.starts.push_back(first + length);
        }
        run_.held += count;
        items_ += count;
        consume_each(int(count));
    }

    void hold_zeros(gr_vector_void_star &outputs, size_t count)
    {
        for (void *output : outputs)
            std::fill_n(static_cast<gr_complex *>(output) + run_.held, count, 0);
        run_.held += count;
    }

    void end_burst(gr_vector_void_star &outputs)
    {
        if (!std::exchange(run_.in_burst, false))
            return;
        tag_all(nitems_written(0) + run_.held, end_key_, pmt::PMT_T);
        hold_zeros(outputs, 1);
    }

    /** Returns how many of the held samples are to be produced now. */
    size_t release(gr_vector_void_star &outputs, bool input_is_empty)
    {
        const double now = steady_seconds();
        const bool pauses = !run_.in_burst && input_is_empty && run_.dry_at < now + buffer_s;
        if (run_.draining ? !run_.zeros_owed : pauses)
            hold_zeros(outputs, (transfer_ - run_.held % transfer_) % transfer_);
        const bool primes = run_.in_burst && !run_.on_air && run_.dry_at < now;
        const size_t count = run_.held / transfer_ * transfer_;
        if (!count || (primes && count < batch_))
            return 0;
        run_.held -= count; // the rest already lies where the next call's output begins
        run_.unread += count;
        run_.on_air = run_.in_burst;
        const double longest_s = double((queue_ ? queue_ : longest_queue) + batch_) / rate_;
        run_.dry_at = std::min(std::max(run_.dry_at, now) + slowest_clock * double(count) / rate_,
                               now + longest_s);
        start_bursts(count);
        return count;
    }

    /** A USRP forgets its start time at each "tx_sob", so each needs a time of its own. */
    void start_bursts(size_t count)
    {
        const bool timed = radio_time_ && !run_.starts.empty();
        const double radio_now = timed ? radio_time_() : 0;
        uint64_t offset = nitems_written(0);
        for (const uint64_t start : std::exchange(run_.starts, {})) {
            tag_all(start, start_key_, pmt::PMT_T);
            if (!timed)
                continue;
            run_.free_at += (double(start - std::exchange(offset, start)) + burst_gap) / rate_;
            run_.free_at = std::max(run_.free_at, radio_now + lead_s);
            const double whole = std::floor(run_.free_at);
            tag_all(start, time_key_,
                    pmt::make_tuple(pmt::from_uint64(uint64_t(whole)),
                                    pmt::from_double(run_.free_at - whole)));
        }
        run_.free_at += double(nitems_written(0) + count - offset) / rate_;
        if (timed)
            run_.dry_at = steady_seconds() + run_.free_at - radio_now;
    }

    const pmt::pmt_t start_key_ = pmt::mp("tx_sob"), end_key_ = pmt::mp("tx_eob"),
                     time_key_ = pmt::mp("tx_time");
    const double rate_;
    const size_t transfer_, queue_;
    const size_t batch_; // the most that is held or unread: whole transfers
    const uint64_t max_items_;
    const std::function<double()> radio_time_;
    run run_;
    watchdog watchdog_;
    std::atomic<bool> finished_ = false, silent_ = false;
    std::atomic<uint64_t> items_ = 0, underruns_ = 0;
};

radio_feeder::sptr radio_feeder::make(double sample_rate, int channels, int transfer_samples,
                                      int queue_samples, uint64_t max_items,
                                      std::function<double()> radio_time)
{
    if (!(sample_rate >= 1 && sample_rate <= 1e9))
        throw cm::parameter_error("sample_rate", "sample_rate must be 1 to 1e9");
    if (transfer_samples < 1 || transfer_samples > 1 << 20)
        throw cm::parameter_error("transfer_samples", "transfer_samples must be 1 to 1048576");
    if (queue_samples < 0)
        throw cm::parameter_error("queue_samples", "queue_samples must not be negative");
    return gnuradio::make_block_sptr<radio_feeder_impl>(sample_rate, checked_channels(channels),
                                                        transfer_samples, queue_samples, max_items,
                                                        std::move(radio_time));
}

} // namespace gr::codedmod
