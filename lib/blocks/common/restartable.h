// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <codedmod/kernel.hpp>

#include "common/failure.h"
#include "common/tag_mover.h"

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <thread>
#include <utility>

namespace gr::codedmod
{

/**
 * A block that can be started again. GNU Radio starts it for a second run, after stop(), and in
 * unlock(); each time it has emptied the buffers between the blocks, tags and all.
 */
template <typename Interface>
class restartable : public Interface
{
public:
    bool start() override
    {
        stopped_ = false;
        failure_.clear();
        tags_.align(*this);
        if (last_run_ == run::ended)
            reset();
        else if (last_run_ == run::interrupted)
            resume();
        return true;
    }

    bool stop() override
    {
        last_run_ = this->detail()->done() ? run::ended : run::interrupted;
        // GNU Radio has noted each buffer's size as a maximum, and would then ignore our minimum.
        for (int port = 0; port < this->detail()->noutputs(); port++)
            if (this->min_output_buffer(port) > 0 &&
                this->max_output_buffer(port) + this->output_multiple() >
                    this->min_output_buffer(port))
                this->set_max_output_buffer(port, -1);
        stopped_ = true;
        return true;
    }

protected:
    /** Whether a run has ended or was interrupted, and no other has begun. Any thread may ask. */
    bool has_stopped() const { return stopped_; }

    /** For a block with a fixed ratio: see tag_mover. */
    void carry_tags(size_t in_items, size_t out_items)
    {
        tags_.set_ratio(*this, in_items, out_items);
    }

    /** Those of the next `count` input items, before they are consumed. */
    void move_tags(size_t count) { tags_.move(*this, count); }

    /**
     * For a block that has nothing to do, and that the scheduler would call again at once. Its
     * forecast() must call nap_if_idle(). To sleep in general_work() would stall the block before:
     * after each call without output, GNU Radio makes that wait until its readers are out of
     * theirs.
     */
    void mark_idle() { idle_ = true; }

    /** The call after a nap is told of the input from before it, so no nap follows that one. */
    void nap_if_idle()
    {
        napped_ = std::exchange(idle_, false) && !napped_;
        if (napped_)
            nap();
    }

    static void nap() { std::this_thread::sleep_for(std::chrono::milliseconds(1)); }

    /** The last run came to its end: become as new, but for what the setters have set. */
    virtual void reset() {}

    /** The last run was interrupted: go on, but expect no more of what was partly read. */
    virtual void resume() {}

    /**
     * What general_work() returns when it cannot go on. An exception would end its thread alone,
     * and leave the flowgraph waiting for it.
     */
    int fail(const std::exception &error)
    {
        this->d_logger->error("{:s}", error.what());
        failure_.record(*this, error.what());
        return block::WORK_DONE;
    }

private:
    enum class run { none, interrupted, ended };
    run last_run_ = run::none;
    std::atomic<bool> stopped_ = false;
    bool idle_ = false, napped_ = false;
    failure failure_;
    tag_mover tags_;
};

/** A kernel that remembers its arguments, so that reset() can make it anew. */
template <typename T>
class renewable
{
public:
    /** For a configuration that points to more data, which `make` must own. */
    explicit renewable(std::function<cm::kernel<T>()> make)
        : make_(std::move(make)), kernel_(make_())
    {
    }

    /** As cm::create(), but give a configuration or a string itself, not a pointer to it. */
    template <typename Create, typename... Arguments>
    renewable(Create create, void (*destroy)(T *), Arguments... arguments)
        : renewable([=] { return cm::create(create, destroy, for_c(arguments)...); })
    {
    }

    T *get() const { return kernel_.get(); }
    void renew() { kernel_ = make_(); }

private:
    template <typename Argument>
    static auto for_c(const Argument &argument)
    {
        static_assert(!std::is_pointer_v<Argument>, "the pointer might dangle");
        if constexpr (std::is_same_v<Argument, std::string>)
            return argument.c_str();
        else if constexpr (std::is_class_v<Argument>)
            return &argument;
        else
            return argument;
    }

    std::function<cm::kernel<T>()> make_;
    cm::kernel<T> kernel_;
};

} // namespace gr::codedmod
