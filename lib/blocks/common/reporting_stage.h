// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "common/dictionary.h"
#include "common/plots.h"
#include "common/stage.h"

#include <mutex>

namespace gr::codedmod
{

/** A stage that keeps the promises of the `reporter` interface. */
template <typename Stage>
class reporting : public Stage
{
public:
    pmt::pmt_t status() override
    {
        const std::lock_guard lock(mutex_);
        dictionary figures;
        describe(figures);
        return figures.entries();
    }

protected:
    explicit reporting(int output_step = 1) : Stage(output_step)
    {
        this->message_port_register_in(port_);
        this->message_port_register_out(port_);
        this->set_msg_handler(port_, [this](const pmt::pmt_t &message) {
            absorb(message);
            publish_if_due();
        });
    }

    virtual void describe(dictionary &figures) const = 0;

    bool start() override
    {
        const std::lock_guard lock(mutex_);
        return Stage::start();
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        std::unique_lock lock(mutex_);
        const int result = Stage::general_work(room, available, inputs, outputs);
        lock.unlock();
        if (result != block::WORK_DONE) {
            publish_if_due();
            return result;
        }
        while (const pmt::pmt_t message = this->delete_head_nowait(port_))
            absorb(message);
        publish();
        return result;
    }

private:
    void absorb(const pmt::pmt_t &message)
    {
        if (pmt::is_dict(message))
            upstream_ = pmt::dict_update(upstream_, message);
    }

    void publish() { this->message_port_pub(port_, pmt::dict_update(upstream_, status())); }

    void publish_if_due()
    {
        if (pacer_.due())
            publish();
    }

    const pmt::pmt_t port_ = pmt::mp("status");
    pmt::pmt_t upstream_ = pmt::make_dict();
    std::mutex mutex_;
    pacer pacer_;
};

template <typename Interface, typename In, typename Out>
using reporting_stage = reporting<stage<Interface, In, Out>>;

} // namespace gr::codedmod
