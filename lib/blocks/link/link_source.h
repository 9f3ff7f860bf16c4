// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/codedmod/link_settings.h>

#include "common/intake.h"
#include "common/pdu_queue.h"
#include "common/reporting_stage.h"
#include "link/service_tag.h"

namespace gr::codedmod
{

/**
 * The sending end of the link, where two streams flow at rates of their own: each has a byte input
 * or a message input for PDUs. More message inputs steer the packer.
 */
template <typename Interface, typename Out>
class link_feeding : public restartable<Interface>
{
protected:
    explicit link_feeding(int output_step)
    {
        this->set_output_multiple(output_step);
        this->set_tag_propagation_policy(block::TPP_DONT);
        listen("profile", [this](const pmt::pmt_t &value) { set_profile(0, value); });
        listen("second_profile", [this](const pmt::pmt_t &value) { set_profile(1, value); });
        listen("user_bytes", [this](const pmt::pmt_t &value) {
            copy_user_bytes(pmt::u8vector_elements(value), config_.user_bytes);
            cm_link_packer_set_user_bytes(packer(), config_.user_bytes);
        });
        // GNU Radio tells only a block without stream inputs that its senders have ended.
        this->set_msg_handler(pmt::mp("system"), [this](const pmt::pmt_t &message) {
            senders_ended_ |= pmt::eq(pmt::car(message), pmt::mp("done"));
            this->system_handler(message);
        });
    }

    void set_streams(const link_settings &settings)
    {
        config_ = settings.get();
        const long items = config_.live ? live_buffer_items : sample_buffer_items;
        enlarge_outputs(*this, std::max(items, 3L * this->output_multiple()));
        const cm_link_shape shape = cm_link_shape_of(&config_.layout);
        for (unsigned stream = 0; stream < unsigned(settings.streams()); stream++) {
            const size_t limit = config_.live ? live_queue_frames * shape.bytes[stream]
                                              : pdu_queue::batch_limit_bytes;
            if (config_.datagrams[stream])
                queues_[stream].emplace(*this, this->d_logger, stream ? "second_pdus" : "pdus",
                                        limit, CM_STREAM_MAX_DATAGRAM_BYTES);
            else
                stream_of_port_.push_back(stream);
        }
    }

    virtual cm_link_packer *packer() const = 0;
    virtual bool has_output() = 0;
    virtual void renew_kernel() = 0;

    /** There is output, and room for `output_step` items. */
    virtual void write(window<Out> &out) = 0;

    dictionary intake_of(unsigned stream) const
    {
        dictionary figures;
        describe_intake(figures, *cm_link_packer_get_status(packer(), stream),
                        queues_[stream] ? queues_[stream]->dropped() : 0);
        return figures;
    }

    void forecast(int, gr_vector_int &required) override
    {
        this->nap_if_idle();
        const bool has_pdus = queues_[0] || queues_[1];
        const bool busy = has_output() || has_news(0) || has_news(1);
        for (size_t port = 0; port < required.size(); port++)
            required[port] =
                !busy && !input_ended(*this, INT_MAX, port) &&
                (has_pdus || cm_link_packer_is_hungry(packer(), stream_of_port_[port]));
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    try {
        if (config_.live && !inputs.empty() && first_data_.holds_back(available[0])) {
            this->mark_idle();
            return 0;
        }
        window<Out> out{static_cast<Out *>(outputs[0]), size_t(room), this->nitems_written(0),
                        outputs};
        int taken[CM_LINK_STREAMS] = {};
        for (; out.left >= size_t(this->output_multiple()); write(out)) {
            for (size_t port = 0; port < inputs.size(); port++)
                feed_bytes(port, static_cast<const uint8_t *>(inputs[port]), available[port],
                           taken[port]);
            feed_pdus(0);
            feed_pdus(1);
            if (!has_output())
                break;
        }
        for (size_t port = 0; port < inputs.size(); port++)
            this->consume(int(port), taken[port]);
        const bool over = out.left == size_t(room) && cm_link_packer_has_ended(packer());
        for (const unsigned stream : stream_of_port_) {
            if (over)
                require_packets(*cm_link_packer_get_status(packer(), stream));
            warnings_[stream].check(*this->d_logger, *cm_link_packer_get_status(packer(), stream));
        }
        return over ? block::WORK_DONE : room - int(out.left);
    } catch (const std::exception &error) {
        return this->fail(error);
    }

private:
    /** A live output always stands full, so its length is delay: 4 ms at 8 Msample/s. */
    static constexpr long live_buffer_items = 1 << 15;

    /** A second at 8 Msample/s: enough for a key picture, or for the window of a TCP stream. */
    static constexpr size_t live_queue_frames = 50;

    void feed_bytes(size_t port, const uint8_t *bytes, int available, int &taken)
    {
        const unsigned stream = stream_of_port_[port];
        taken += int(cm_link_packer_write(packer(), stream, bytes + taken, available - taken));
        if (taken == available && input_ended(*this, available, port))
            cm_link_packer_finish(packer(), stream);
    }

    void feed_pdus(unsigned stream)
    {
        if (!queues_[stream])
            return;
        pdu_queue &queue = *queues_[stream];
        for (queue.collect(); !queue.empty(); queue.pop()) {
            size_t count = 0;
            const uint8_t *bytes = queue.front(count);
            if (!cm_link_packer_write(packer(), stream, bytes, count))
                return;
        }
        if (senders_ended_) {
            cm_link_packer_finish(packer(), stream);
            pdus_finished_[stream] = true;
        }
    }

    bool has_news(unsigned stream) const
    {
        return queues_[stream] && !pdus_finished_[stream] &&
               (!queues_[stream]->empty() || senders_ended_);
    }

    void reset() override
    {
        renew_kernel();
        cm_link_packer_set_user_bytes(packer(), config_.user_bytes);
        for (unsigned stream = 0; stream < CM_LINK_STREAMS; stream++) {
            if (!profiles_[stream].empty())
                cm_link_packer_set_profile(packer(), stream, profiles_[stream].c_str(), nullptr);
            if (queues_[stream])
                queues_[stream]->reset_count();
            warnings_[stream] = {};
            pdus_finished_[stream] = false;
        }
        first_data_ = {};
        senders_ended_ = false;
    }

    /** A value may come alone, or as the second of a pair. */
    void listen(const char *port, const std::function<void(const pmt::pmt_t &)> &apply)
    {
        this->message_port_register_in(pmt::mp(port));
        this->set_msg_handler(pmt::mp(port), [this, port, apply](const pmt::pmt_t &message) {
            try {
                apply(pmt::is_pair(message) ? pmt::cdr(message) : message);
            } catch (const std::exception &error) {
                if (complaints_.due())
                    this->d_logger->error("ignored a {:s} message: {:s}", port, error.what());
            }
        });
    }

    void set_profile(unsigned stream, const pmt::pmt_t &symbol)
    {
        const std::string name = pmt::symbol_to_string(symbol);
        cm_error error{};
        cm::check(cm_link_packer_set_profile(packer(), stream, name.c_str(), &error), error);
        profiles_[stream] = name;
    }

    cm_link_config config_{};
    std::string profiles_[CM_LINK_STREAMS]; // that messages have chosen
    std::vector<unsigned> stream_of_port_;
    std::optional<pdu_queue> queues_[CM_LINK_STREAMS];
    bool senders_ended_ = false;
    bool pdus_finished_[CM_LINK_STREAMS] = {};
    intake_warnings warnings_[CM_LINK_STREAMS];
    first_data_wait first_data_;
    pacer complaints_;
};

template <typename Interface, typename Out>
class link_source : public reporting<link_feeding<Interface, Out>>
{
protected:
    link_source(const link_settings &settings, int output_step)
        : reporting<link_feeding<Interface, Out>>(output_step)
    {
        this->set_streams(settings);
    }

    void describe(dictionary &figures) const override
    {
        figures = this->intake_of(0);
        figures.set("second", this->intake_of(1).entries());
    }
};

} // namespace gr::codedmod
