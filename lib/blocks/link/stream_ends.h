// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>

#include "common/reporting_stage.h"
#include "link/service_tag.h"

/* The two ends of the link, where its two streams flow at rates of their own. */

namespace gr::codedmod
{

/** A block with a byte input for each stream, and the message inputs that steer the packer. */
template <typename Interface, typename Out>
class link_source : public restartable<Interface>
{
protected:
    explicit link_source(int output_step)
    {
        this->set_output_multiple(output_step);
        enlarge_outputs(*this, std::max<long>(sample_buffer_items, 3L * output_step));
        this->set_tag_propagation_policy(block::TPP_DONT);
        listen("profile", [this](const pmt::pmt_t &value) { set_profile(0, value); });
        listen("second_profile", [this](const pmt::pmt_t &value) { set_profile(1, value); });
        listen("user_bytes", [this](const pmt::pmt_t &value) {
            uint8_t padded[CM_LINK_USER_BYTES];
            copy_user_bytes(pmt::u8vector_elements(value), padded);
            cm_link_packer_set_user_bytes(packer(), padded);
        });
    }

    virtual cm_link_packer *packer() = 0;
    virtual bool has_output() = 0;

    /** There is output, and room for `output_step` items. */
    virtual void write(window<Out> &out) = 0;

    void forecast(int, gr_vector_int &required) override
    {
        for (size_t stream = 0; stream < required.size(); stream++)
            required[stream] = !has_output() && cm_link_packer_is_hungry(packer(), stream) &&
                               !input_ended(*this, INT_MAX, stream);
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        window<Out> out{static_cast<Out *>(outputs[0]), size_t(room), this->nitems_written(0),
                        outputs};
        int taken[CM_LINK_STREAMS] = {};
        for (; out.left >= size_t(this->output_multiple()); write(out)) {
            for (size_t stream = 0; stream < inputs.size() && !has_output(); stream++) {
                taken[stream] += int(cm_link_packer_write(
                    packer(), stream, static_cast<const uint8_t *>(inputs[stream]) + taken[stream],
                    available[stream] - taken[stream]));
                if (taken[stream] == available[stream] &&
                    input_ended(*this, available[stream], stream))
                    cm_link_packer_finish(packer(), stream);
            }
            if (!has_output())
                break;
        }
        for (size_t stream = 0; stream < inputs.size(); stream++)
            this->consume(int(stream), taken[stream]);
        const bool over = !has_output() && !cm_link_packer_is_hungry(packer(), 0) &&
                          !cm_link_packer_is_hungry(packer(), 1);
        return over && out.left == size_t(room) ? block::WORK_DONE : room - int(out.left);
    }

private:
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

    void set_profile(unsigned stream, const pmt::pmt_t &name)
    {
        cm_error error{};
        cm::check(cm_link_packer_set_profile(packer(), stream, pmt::symbol_to_string(name).c_str(),
                                             &error),
                  error);
    }

    pacer complaints_;
};

/** A stage whose optional second output is the second stream. Unconnected, that is dropped. */
template <typename Interface, typename In>
class link_sink : public stage<Interface, In, uint8_t>
{
protected:
    using base = stage<Interface, In, uint8_t>;
    using base::base;

    static io_signature::sptr stream_outputs() { return io_signature::make(1, CM_LINK_STREAMS, 1); }

    /** Calls read(stream, bytes, capacity) for both. Returns whether both have room left. */
    template <typename Read>
    bool drain(typename base::output &out, Read read)
    {
        out.advance(read(0, out.next, out.left));
        second_count_ += read(1, second_ + second_count_, second_room_ - second_count_);
        return out.left && second_count_ < second_room_;
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        const bool connected = outputs.size() > 1;
        dropped_.resize(connected ? 0 : room);
        second_ = connected ? static_cast<uint8_t *>(outputs[1]) : dropped_.data();
        second_room_ = room;
        second_count_ = 0;
        const int result = base::general_work(room, available, inputs, outputs);
        if (result == block::WORK_DONE && !second_count_)
            return result;
        this->produce(0, std::max(result, 0));
        if (connected)
            this->produce(1, int(second_count_));
        return block::WORK_CALLED_PRODUCE;
    }

private:
    std::vector<uint8_t> dropped_;
    uint8_t *second_ = nullptr;
    size_t second_room_ = 0;
    size_t second_count_ = 0;
};

} // namespace gr::codedmod
